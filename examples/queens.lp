% Place n queens so that none attacks another.
%   wasmodels examples/queens.lp -c n=10 0 -q     count the 724 ways

#const n = 8.

1 { queen(R, 1..n) } 1 :- R = 1..n.
:- 2 { queen(1..n, C) }, C = 1..n.
:- 2 { queen(R, D - R) : R = 1..n }, D = 2..2*n.
:- 2 { queen(R, R - D) : R = 1..n }, D = 1-n..n-1.
