% operation(Job, Position, Machine, Duration). Minimise the variable makespan.
rival((J,K),(I,L)) :- operation(J,K,M,_), operation(I,L,M,_), J < I.
{ first(A,B) } :- rival(A,B).
first(B,A) :- rival(A,B), not first(A,B).
&diff { (I,L) - (J,K) } >= D :- first((J,K),(I,L)), operation(J,K,_,D).
&diff { (J,K+1) - (J,K) } >= D :- operation(J,K,_,D), operation(J,K+1,_,_).
&diff { makespan - (J,K) } >= D :- operation(J,K,_,D).
#show.
