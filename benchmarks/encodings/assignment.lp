% The cheapest offer(Agent,Job,Hours,Price) for each job/1, within available(Agent,Hours).
1 { gets(A,J) : offer(A,J,_,_) } 1 :- job(J).
:- available(A,Most), not #sum { H,J : gets(A,J), offer(A,J,H,_) } <= Most.
#minimize { P,J : gets(A,J), offer(A,J,_,P) }.

#show gets/2.
