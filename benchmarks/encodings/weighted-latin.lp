% A Latin square over line/1. In each row, the entries times their weight(Row,Column,Weight) total at most bound/1.
{ entry(R,C,V) : line(V) } = 1 :- line(R), line(C).
{ entry(R,C,V) : line(C) } = 1 :- line(R), line(V).
{ entry(R,C,V) : line(R) } = 1 :- line(C), line(V).

:- line(R), bound(B), #sum { V*W,C : entry(R,C,V), weight(R,C,W) } > B.

#show entry/3.
