vertex(1..18).
arc(1,8). arc(1,10). arc(1,17). arc(2,4). arc(2,5). arc(2,7). arc(2,12). arc(3,6).
arc(3,8). arc(3,18). arc(4,8). arc(4,15). arc(4,16). arc(5,6). arc(5,15). arc(5,16).
arc(5,18). arc(6,10). arc(6,11). arc(6,17). arc(6,18). arc(7,1). arc(7,3). arc(7,6).
arc(7,13). arc(7,16). arc(8,3). arc(8,6). arc(8,9). arc(8,11). arc(8,12). arc(8,13).
arc(8,14). arc(9,8). arc(9,10). arc(9,13). arc(9,18). arc(10,1). arc(10,3). arc(10,7).
arc(10,17). arc(11,12). arc(11,15). arc(11,16). arc(12,5). arc(12,7). arc(12,13). arc(12,14).
arc(12,15). arc(13,5). arc(13,7). arc(13,9). arc(13,11). arc(13,16). arc(13,18). arc(14,7).
arc(14,9). arc(14,17). arc(15,3). arc(15,5). arc(15,9). arc(15,11). arc(15,13). arc(16,2).
arc(16,9). arc(16,10). arc(17,4). arc(17,11). arc(17,14). arc(17,16). arc(18,2). arc(18,14).
