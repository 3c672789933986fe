% A Latin square of order n that has the given cells. Even loops make the guess, so that explanations go deep.
index(1..n).
cell(R,C,V) :- index(R), index(C), index(V), not other(R,C,V).
other(R,C,V) :- index(R), index(C), index(V), not cell(R,C,V).
:- given(R,C,V), other(R,C,V).

:- cell(R,C,V), cell(R,C,W), V < W.
:- cell(R,C,V), cell(R,D,V), C < D.
:- cell(R,C,V), cell(S,C,V), R < S.

:- index(R), index(C), other(R,C,V) : index(V).
:- index(R), index(V), other(R,C,V) : index(C).
:- index(C), index(V), other(R,C,V) : index(R).

#show cell/3.
