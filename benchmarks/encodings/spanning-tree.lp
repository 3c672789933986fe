% A spanning tree of edge(U,V,Weight), rooted at vertex 1, whose edges at each vertex/1 weigh at most bound/1.
link(U,V,W) :- edge(U,V,W).
link(V,U,W) :- edge(U,V,W).

{ parent(V,U) : link(V,U,_) } = 1 :- vertex(V), V != 1.

reached(1).
reached(V) :- parent(V,U), reached(U).
:- vertex(V), not reached(V).

:- vertex(V), bound(B), #sum { W,U,up : parent(V,U), link(V,U,W); W,U,down : parent(U,V), link(V,U,W) } > B.

#show parent/2.
