vertex(1..12).
arc(1,3). arc(1,4). arc(1,10). arc(1,11). arc(2,4). arc(2,8). arc(2,10). arc(2,11).
arc(3,1). arc(3,2). arc(3,5). arc(4,6). arc(4,12). arc(5,1). arc(5,3). arc(5,4).
arc(5,8). arc(6,5). arc(6,8). arc(6,11). arc(7,1). arc(7,9). arc(8,1). arc(8,4).
arc(8,5). arc(8,9). arc(8,12). arc(9,2). arc(9,5). arc(9,8). arc(9,10). arc(10,1).
arc(10,2). arc(10,3). arc(10,4). arc(10,5). arc(10,6). arc(10,11). arc(10,12). arc(11,1).
arc(11,2). arc(11,8). arc(11,12). arc(12,2). arc(12,3). arc(12,4). arc(12,7). arc(12,11).
