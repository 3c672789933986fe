% With queens.lp: each queen is at least distance/1 from a queen in a neighbouring row or column.
spaced(R,C) :- queen(R,C), queen(S,D), |R-S| = 1, distance(Least), 1 + |C-D| >= Least.
spaced(R,C) :- queen(R,C), queen(S,D), |C-D| = 1, distance(Least), 1 + |R-S| >= Least.
:- queen(R,C), not spaced(R,C).
