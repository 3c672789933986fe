% A square of size/1 that holds each number once, with the same sum in all rows, columns and diagonals.
line(1..N) :- size(N).
number(1..N*N) :- size(N).
magic(N*(N*N+1)/2) :- size(N).

{ entry(R,C,V) : number(V) } = 1 :- line(R), line(C).
{ entry(R,C,V) : line(R), line(C) } = 1 :- number(V).

:- magic(M), line(R), not #sum { V,C : entry(R,C,V) } = M.
:- magic(M), line(C), not #sum { V,R : entry(R,C,V) } = M.
:- magic(M), not #sum { V,R : entry(R,R,V) } = M.
:- magic(M), size(N), not #sum { V,R : entry(R,N+1-R,V) } = M.

#show entry/3.
