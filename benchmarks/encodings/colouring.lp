% A colour/1 for each vertex/1, different at the two ends of each edge/2.
{ paint(V,C) : colour(C) } = 1 :- vertex(V).
:- edge(U,V), paint(U,C), paint(V,C).

#show paint/2.
