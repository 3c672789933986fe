% The best choice by value(Item,Value), where consumes(Item,Resource,Amount) stays within stock(Resource,Amount).
{ chosen(I) } :- value(I,_).
:- stock(R,S), S < #sum { A,I : consumes(I,R,A), chosen(I) }.
#maximize { V,I : value(I,V), chosen(I) }.

#show chosen/1.
