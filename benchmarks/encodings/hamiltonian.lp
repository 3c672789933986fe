% A cycle along arc/2 that visits each vertex/1 once.
{ next(U,V) : arc(U,V) } = 1 :- vertex(U).
:- vertex(V), 2 { next(U,V) : arc(U,V) }.

reached(V) :- next(1,V).
reached(V) :- reached(U), next(U,V).
:- vertex(V), not reached(V).

#show next/2.
