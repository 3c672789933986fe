% Items of size(Item,Size) in the fewest of bin/1, each of capacity/1. The bins are used in order.
{ in(I,B) : bin(B) } = 1 :- size(I,_).
:- bin(B), capacity(C), #sum { S,I : in(I,B), size(I,S) } > C.
used(B) :- in(_,B).
:- used(B), bin(B-1), not used(B-1).
#minimize { 1,B : used(B) }.

#show in/2.
