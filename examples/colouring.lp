% Three colours are too few for this map, so there is no answer set.
%   wasmodels explain examples/colouring.lp                   says which borders are to blame
%   wasmodels examples/colouring.lp -c colours=4

#const colours = 3.

border(belgium, france).      border(belgium, germany).
border(belgium, luxembourg).  border(belgium, netherlands).
border(france, germany).      border(france, luxembourg).
border(france, spain).        border(germany, luxembourg).
border(germany, netherlands). border(germany, poland).

country(A) :- border(A, _).
country(B) :- border(_, B).

1 { colour(A, 1..colours) } 1 :- country(A).
:- border(A, B), colour(A, C), colour(B, C).

#show colour/2.
