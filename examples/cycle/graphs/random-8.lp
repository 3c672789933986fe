vertex(1..8).
arc(1,3). arc(1,4). arc(1,7). arc(2,3). arc(2,4). arc(2,5). arc(2,7). arc(3,2).
arc(3,4). arc(3,5). arc(3,7). arc(3,8). arc(4,2). arc(4,7). arc(4,8). arc(5,4).
arc(5,6). arc(5,8). arc(6,1). arc(6,5). arc(6,7). arc(7,1). arc(7,2). arc(7,4).
arc(7,5). arc(7,6). arc(7,8). arc(8,2). arc(8,3). arc(8,4). arc(8,5). arc(8,6).
