% A hole/1 of its own for each pigeon/1.
{ sits(P,H) : hole(H) } = 1 :- pigeon(P).
:- hole(H), 2 { sits(P,H) : pigeon(P) }.

#show sits/2.
