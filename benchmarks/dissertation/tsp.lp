% A round trip through every city/1, along road(From,To,Length), no longer than the constant bound (Liu 2006, A.2).
1 { at(I,V) : city(V) } 1 :- city(I).
1 { at(I,V) : city(I) } 1 :- city(V).

follows(I,I+1) :- city(I), city(I+1).
follows(I,1) :- city(I), not city(I+1).
taken(U,V) :- at(I,U), at(J,V), follows(I,J), road(U,V,L).
:- bound+1 [ taken(U,V) : road(U,V,L) = L ].

hide.
show at(I,V).
