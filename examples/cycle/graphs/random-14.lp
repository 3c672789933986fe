vertex(1..14).
arc(1,6). arc(1,7). arc(1,8). arc(1,11). arc(1,13). arc(2,1). arc(2,8). arc(2,9).
arc(2,12). arc(2,13). arc(3,6). arc(3,8). arc(3,9). arc(3,12). arc(4,2). arc(4,6).
arc(4,13). arc(5,7). arc(5,13). arc(6,1). arc(6,2). arc(6,4). arc(6,7). arc(6,8).
arc(6,12). arc(7,2). arc(7,3). arc(7,4). arc(7,6). arc(7,12). arc(8,7). arc(8,10).
arc(8,13). arc(9,8). arc(10,1). arc(10,2). arc(10,6). arc(10,7). arc(11,4). arc(11,5).
arc(11,7). arc(11,8). arc(11,9). arc(11,12). arc(12,3). arc(12,4). arc(12,5). arc(12,6).
arc(12,13). arc(12,14). arc(13,2). arc(13,4). arc(13,6). arc(14,1). arc(14,3). arc(14,10).
