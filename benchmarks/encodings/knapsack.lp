% The most valuable choice of item(Name,Weight,Value) within capacity/1.
{ take(I) : item(I,_,_) }.
:- capacity(C), #sum { W,I : take(I), item(I,W,_) } > C.
#maximize { V,I : take(I), item(I,_,V) }.

#show take/1.
