a :- b
