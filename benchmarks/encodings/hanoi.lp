% Bring every disk from start(Disk,Peg) to peg 3 in steps/1 moves. A disk's number is its size.
peg(1..3).
step(1..N) :- steps(N).
disk(D) :- start(D,_).

{ move(D,P,T) : disk(D), peg(P) } = 1 :- step(T).
moved(D,T) :- move(D,_,T).

on(D,P,0) :- start(D,P).
on(D,P,T) :- move(D,P,T).
on(D,P,T) :- on(D,P,T-1), step(T), not moved(D,T).
:- disk(D), step(T), not { on(D,P,T) : peg(P) } = 1.

% Before step T, the peg holds a disk smaller than D.
covered(D+1,P,T) :- on(D,P,T-1), step(T), disk(D+1).
covered(D+1,P,T) :- covered(D,P,T), disk(D+1).
:- moved(D,T), on(D,P,T-1), covered(D,P,T).
:- move(D,P,T), covered(D,P,T).
:- move(D,P,T), on(D,P,T-1).

:- steps(N), disk(D), not on(D,3,N).

#show move/3.
