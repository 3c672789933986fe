% A 0-1 program: column(Name,Cost), row(Name,Relation,Bound) and entry(Row,Column,Coefficient).
{ on(X) } :- column(X,_).
:- row(R,le,B), #sum { A,X : entry(R,X,A), on(X) } > B.
:- row(R,ge,B), #sum { A,X : entry(R,X,A), on(X) } < B.
:- row(R,eq,B), #sum { A,X : entry(R,X,A), on(X) } != B.
#minimize { C,X : column(X,C), on(X) }.

#show on/1.
