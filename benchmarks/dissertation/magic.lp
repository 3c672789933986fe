% A square of the constant size that holds each number once, with the same sum in all rows, columns and diagonals.
const magic = size*(size*size+1)/2.
line(1..size).
number(1..size*size).

1 { entry(R,C,V) : number(V) } 1 :- line(R), line(C).
1 { entry(R,C,V) : line(R) : line(C) } 1 :- number(V).

row(R) :- magic [ entry(R,C,V) : line(C) : number(V) = V ] magic, line(R).
column(C) :- magic [ entry(R,C,V) : line(R) : number(V) = V ] magic, line(C).
falling :- magic [ entry(R,R,V) : line(R) : number(V) = V ] magic.
rising :- magic [ entry(R,size+1-R,V) : line(R) : number(V) = V ] magic.
:- line(R), not row(R).
:- line(C), not column(C).
compute { falling, rising }.

hide.
show entry(R,C,V).
