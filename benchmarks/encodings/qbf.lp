% Values for exists/1 under which, for all values of forall/1, some term holds. A term is a conjunction of
% literal(Term,Variable,Value). Saturation (Eiter and Gottlob 1995) tests the universal part.
value(V,0) ; value(V,1) :- exists(V).
value(V,0) ; value(V,1) :- forall(V).

holds :- literal(T,_,_), value(V,B) : literal(T,V,B).
value(V,0..1) :- holds, forall(V).
:- not holds.

#show.
#show value(V,B) : value(V,B), exists(V).
