% The shortest round trip through five towns. In gringo's language.
% It is not tight: reached/1 depends on itself, and loop formulas rule out trips that fall into separate rounds.
%   wasmodels examples/tour.lp

road(a, b, 3). road(a, c, 8). road(a, e, 7). road(b, c, 2).
road(b, d, 9). road(c, d, 6). road(c, e, 4). road(d, e, 1). road(d, a, 8).
link(X, Y, D) :- road(X, Y, D).
link(Y, X, D) :- road(X, Y, D).
town(X) :- link(X, _, _).

% Leave and enter each town once.
1 { go(X, Y) : link(X, Y, _) } 1 :- town(X).
1 { go(X, Y) : link(X, Y, _) } 1 :- town(Y).

reached(Y) :- go(a, Y).
reached(Y) :- reached(X), go(X, Y).
:- town(X), not reached(X).

#minimize { D, X, Y : go(X, Y), link(X, Y, D) }.
#show go/2.
