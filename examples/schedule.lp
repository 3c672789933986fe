% Three dishes share an oven and a cook. Run with --minimize-variable=dinner for the earliest meal.
% step(Dish, Position, Resource, Minutes)
step(bread,1,cook,15). step(bread,2,oven,40).
step(roast,1,cook,10). step(roast,2,oven,60). step(roast,3,cook,5).
step(tart,1,cook,25).  step(tart,2,oven,20).  step(tart,3,cook,10).

% A dish's steps follow each other, and dinner follows them all.
&diff { start(D,N+1) - start(D,N) } >= M :- step(D,N,_,M), step(D,N+1,_,_).
&diff { dinner - start(D,N) } >= M :- step(D,N,_,M).

% Of two steps that need one resource, one ends before the other starts.
1 { before((D,N),(E,K)); before((E,K),(D,N)) } 1 :- step(D,N,R,_), step(E,K,R,_), D < E.
&diff { start(E,K) - start(D,N) } >= M :- before((D,N),(E,K)), step(D,N,_,M).

#show.
