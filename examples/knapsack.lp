% Pack a rucksack: at most 15 kg, and worth at least 34. In lparse's language.
%   wasmodels examples/knapsack.lp 0                all the ways
%   wasmodels examples/knapsack.lp -c wanted=40     none

const capacity = 15.
const wanted = 34.

% item(Name, Weight, Value)
item(tent, 6, 12).   item(stove, 3, 7).   item(water, 4, 10).
item(camera, 2, 6).  item(rope, 3, 4).    item(book, 1, 2).
item(chair, 5, 5).

{ pack(I) : item(I, W, V) }.

% A weight constraint holds when the weights of its true literals sum to within its bounds.
light :- [ pack(I) : item(I, W, V) = W ] capacity.
worthwhile :- wanted [ pack(I) : item(I, W, V) = V ].
:- not light.
:- not worthwhile.

hide.
show pack(I).
