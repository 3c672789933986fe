% Hamiltonian cycles along arc/2, by giving each vertex a position. The vertices are 1..N.
size(N) :- vertex(N), not vertex(N+1).
{ at(V,P) : vertex(P) } = 1 :- vertex(V).
{ at(V,P) : vertex(V) } = 1 :- vertex(P).
:- not at(1,1).

next(U,V) :- arc(U,V), at(U,P), size(N), at(V,P\N+1).
leaves(U) :- next(U,_).
:- vertex(U), not leaves(U).

#show next/2.
