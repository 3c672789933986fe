% A Latin square over line/1. In each row, the entries times their cost(Row,Column,Weight) total at most bound.
1 { entry(R,C,V) : line(V) } 1 :- line(R), line(C).
1 { entry(R,C,V) : line(C) } 1 :- line(R), line(V).
1 { entry(R,C,V) : line(R) } 1 :- line(C), line(V).

:- bound+1 [ entry(R,C,V) : cost(R,C,W) : line(V) = V*W ], line(R).

hide.
show entry(R,C,V).
