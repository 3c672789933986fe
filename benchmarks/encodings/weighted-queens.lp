% With queens.lp: the queens' squares, by weight(Row,Column,Weight), weigh at most bound/1.
:- bound(B), #sum { W,R,C : queen(R,C), weight(R,C,W) } > B.
