% Each client/1 gets one delivery(Site,Client,Price), and each site(Name,Rent) that delivers is paid for.
{ serves(S,C) : delivery(S,C,_) } = 1 :- client(C).
open(S) :- serves(S,_).
#minimize { R,S : open(S), site(S,R); P,S,C : serves(S,C), delivery(S,C,P) }.

#show serves/2.
