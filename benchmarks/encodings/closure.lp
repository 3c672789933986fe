% The transitive closure of arc/2, and how many vertices lie on a cycle. Grounding does all the work.
path(U,V) :- arc(U,V).
path(U,W) :- path(U,V), arc(V,W).
cyclic(N) :- N = #count { V : path(V,V) }.

#show cyclic/1.
