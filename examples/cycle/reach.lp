% Hamiltonian cycles along arc/2, by reachability from vertex 1.
{ next(U,V) : arc(U,V) } = 1 :- vertex(U).
{ next(U,V) : arc(U,V) } = 1 :- vertex(V).

reached(V) :- next(1,V).
reached(V) :- reached(U), next(U,V).
:- vertex(V), not reached(V).

#show next/2.
