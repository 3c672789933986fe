% The heaviest set of vertex(Name,Weight) with no edge/2 inside.
{ in(V) } :- vertex(V,_).
:- edge(U,V), in(U), in(V).
#maximize { W,V : in(V), vertex(V,W) }.

#show in/1.
