% The cheapest sets, by price(Set,Price) and contains(Set,Element), that have every element/1.
{ buy(S) } :- price(S,_).
owned(E) :- contains(S,E), buy(S).
:- element(E), not owned(E).
#minimize { P,S : price(S,P), buy(S) }.

#show buy/1.
