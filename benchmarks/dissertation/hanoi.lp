% Bring every disk from start(Disk,Peg) to peg 3 in the constant steps of moves. A disk's number is its size.
peg(1..3).
step(1..steps).
disk(D) :- start(D,P).

1 { move(D,P,T) : disk(D) : peg(P) } 1 :- step(T).
moved(D,T) :- move(D,P,T), disk(D), peg(P), step(T).

on(D,P,0) :- start(D,P).
on(D,P,T) :- move(D,P,T), disk(D), peg(P), step(T).
on(D,P,T) :- on(D,P,T-1), not moved(D,T), disk(D), peg(P), step(T).

% No smaller disk lies on the peg that a disk leaves, or on the one that it reaches.
:- moved(D,T), on(D,P,T-1), on(E,P,T-1), disk(D), disk(E), E < D, peg(P), step(T).
:- move(D,P,T), on(E,P,T-1), disk(D), disk(E), E <= D, peg(P), step(T).
:- disk(D), not on(D,3,steps).

hide.
show move(D,P,T).
