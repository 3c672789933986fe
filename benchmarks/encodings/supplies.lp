% With facilities.lp: what a site serves of demand(Client,Amount) is within supply(Site,Amount).
:- supply(S,Most), #sum { D,C : serves(S,C), demand(C,D) } > Most.
