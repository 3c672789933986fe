% The most revenue from bid(Name,Price), where no two winners share a good in wants(Bid,Good).
{ wins(B) } :- bid(B,_).
good(G) :- wants(_,G).
:- good(G), 2 { wins(B) : wants(B,G) }.
#maximize { P,B : wins(B), bid(B,P) }.

#show wins/1.
