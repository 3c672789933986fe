vertex(1..10).
arc(1,3). arc(1,4). arc(1,6). arc(1,7). arc(1,9). arc(2,3). arc(2,4). arc(3,2).
arc(3,5). arc(3,7). arc(3,8). arc(3,9). arc(4,1). arc(4,3). arc(4,5). arc(4,7).
arc(4,9). arc(4,10). arc(5,2). arc(5,3). arc(5,8). arc(6,1). arc(6,4). arc(6,5).
arc(6,8). arc(6,10). arc(7,1). arc(7,2). arc(7,5). arc(7,9). arc(8,2). arc(8,4).
arc(8,6). arc(8,7). arc(9,1). arc(9,7). arc(9,8). arc(9,10). arc(10,2). arc(10,9).
