n(1). n(X+Y) :- n(X), n(Y).
