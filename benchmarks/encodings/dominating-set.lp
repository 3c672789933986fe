% At most bound/1 of vertex/1. Each other vertex has edges, edge(From,To,Weight), that weigh at least need/1,
% either to the chosen ones or from them.
{ in(V) : vertex(V) } B :- bound(B).

dominated(V) :- in(V).
dominated(V) :- vertex(V), need(N), #sum { W,U : in(U), edge(V,U,W) } >= N.
dominated(V) :- vertex(V), need(N), #sum { W,U : in(U), edge(U,V,W) } >= N.
:- vertex(V), not dominated(V).

#show in/1.
