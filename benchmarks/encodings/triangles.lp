% Edges from edge/2, whose smaller end comes first, such that no triangle has all or none of its own.
{ red(U,V) } :- edge(U,V).
triangle(U,V,W) :- edge(U,V), edge(V,W), edge(U,W).
:- triangle(U,V,W), red(U,V), red(V,W), red(U,W).
:- triangle(U,V,W), not red(U,V), not red(V,W), not red(U,W).

#show red/2.
