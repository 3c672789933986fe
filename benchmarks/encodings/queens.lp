% Queens that do not attack each other, on a board whose rows and columns are line/1.
{ queen(R,C) : line(C) } = 1 :- line(R).
{ queen(R,C) : line(R) } = 1 :- line(C).

falling(R-C) :- line(R), line(C).
rising(R+C) :- line(R), line(C).
:- falling(D), 2 { queen(R,R-D) : line(R) }.
:- rising(D), 2 { queen(R,D-R) : line(R) }.

#show queen/2.
