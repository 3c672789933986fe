% option(Clause, X, Y, K): one option of each clause must have x(X) - x(Y) <= K.
1 { taken(C,X,Y,K) : option(C,X,Y,K) } :- option(C,_,_,_).
&diff { x(X) - x(Y) } <= K :- taken(_,X,Y,K).
#show.
