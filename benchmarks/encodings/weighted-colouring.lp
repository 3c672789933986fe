% A colour/1 for each vertex/1. The edges, edge(U,V,Weight), within each colour weigh at most most/1,
% and those within some colour at least least/1.
{ paint(V,C) : colour(C) } = 1 :- vertex(V).
within(U,V,C) :- edge(U,V,_), paint(U,C), paint(V,C).

:- colour(C), most(M), #sum { W,U,V : within(U,V,C), edge(U,V,W) } > M.
heavy :- colour(C), least(L), #sum { W,U,V : within(U,V,C), edge(U,V,W) } >= L.
:- not heavy.

#show paint/2.
