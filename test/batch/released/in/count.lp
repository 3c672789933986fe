#include "../part.lp".
:- p(1), p(2), not q.
