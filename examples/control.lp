% A company controls another if it holds over half of its shares, itself or through companies that it controls.
% The recursion runs through a sum: a controls c only through b, and d only through both.
%   wasmodels examples/control.lp 0

owns(a, b, 60). owns(a, c, 25). owns(b, c, 30).
owns(b, d, 30). owns(c, d, 30).
company(a; b; c; d).

% a may sell its stake in b.
{ sold(a, b) }.
holds(X, Y, S) :- owns(X, Y, S), not sold(X, Y).

controls(X, Y) :- company(X), company(Y), X != Y,
                  #sum { S, X : holds(X, Y, S); S, Z : controls(X, Z), holds(Z, Y, S) } > 50.

#show controls/2.
#show sold/2.
