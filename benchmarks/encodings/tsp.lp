% A round trip through every city/1, along road(From,To,Length), no longer than bound/1.
{ next(X,Y) : road(X,Y,_) } = 1 :- city(X).
{ next(X,Y) : road(X,Y,_) } = 1 :- city(Y).

reached(Y) :- next(1,Y).
reached(Y) :- reached(X), next(X,Y).
:- city(X), not reached(X).

:- bound(B), #sum { L,X,Y : next(X,Y), road(X,Y,L) } > B.

#show next/2.
