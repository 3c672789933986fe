% At most bound/1 of vertex/1, among them an end of every edge/2.
{ in(V) : vertex(V) } B :- bound(B).
:- edge(U,V), not in(U), not in(V).

#show in/1.
