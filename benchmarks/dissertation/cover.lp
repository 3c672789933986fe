% At most bound of vertex/1, among them an end of every edge/2 (Liu 2006, A.1).
{ in(V) : vertex(V) } bound.
:- edge(U,V), not in(U), not in(V).

hide.
show in(V).
