% The cheapest of duty(Name,Cost) such that exactly one serves(Duty,Trip) each trip/1.
{ staffed(D) } :- duty(D,_).
:- trip(T), #count { D : staffed(D), serves(D,T) } != 1.
#minimize { C,D : staffed(D), duty(D,C) }.

#show staffed/1.
