% The shortest round trip through every city/1, along road(From,To,Length).
{ next(X,Y) : road(X,Y,_) } = 1 :- city(X).
{ next(X,Y) : road(X,Y,_) } = 1 :- city(Y).

reached(1).
reached(Y) :- reached(X), next(X,Y).
:- city(X), not reached(X).

#minimize { L,X,Y : next(X,Y), road(X,Y,L) }.

#show next/2.
