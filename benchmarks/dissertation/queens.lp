% Queens that do not attack each other, on squares whose weights, by cost(Row,Column,Weight), total at most bound.
1 { queen(R,C) : line(C) } 1 :- line(R).
1 { queen(R,C) : line(R) } 1 :- line(C).

:- queen(R,C), queen(S,D), line(R), line(C), line(S), line(D), R < S, S-R == abs(D-C).
:- bound+1 [ queen(R,C) : cost(R,C,W) = W ].

hide.
show queen(R,C).
