vertex(1..16).
arc(1,2). arc(1,5). arc(1,6). arc(1,8). arc(1,14). arc(1,16). arc(2,5). arc(2,8).
arc(2,10). arc(2,11). arc(2,14). arc(3,7). arc(3,10). arc(3,11). arc(4,1). arc(4,3).
arc(4,7). arc(4,10). arc(5,8). arc(5,10). arc(6,1). arc(6,9). arc(6,11). arc(7,3).
arc(7,9). arc(7,10). arc(7,14). arc(8,4). arc(8,12). arc(8,14). arc(8,15). arc(9,5).
arc(9,8). arc(9,12). arc(10,4). arc(10,9). arc(10,12). arc(10,16). arc(11,3). arc(11,4).
arc(11,5). arc(11,9). arc(11,12). arc(11,14). arc(12,1). arc(12,3). arc(12,13). arc(13,2).
arc(13,5). arc(13,6). arc(13,8). arc(13,11). arc(14,1). arc(14,2). arc(14,3). arc(14,6).
arc(15,1). arc(15,4). arc(15,12). arc(15,16). arc(16,3). arc(16,11). arc(16,12). arc(16,14).
