% Configure a laptop. In "a x b", a is the first choice and b the fallback. In lparse's language.
%   wasmodels examples/laptop.lp 0                             each build that no other beats on every wish
%   wasmodels examples/laptop.lp 0 --preference=cardinality    those with most first choices
%   wasmodels examples/laptop.lp 0 -c budget=1400              with more money

#option --priorities
const budget = 1000.

price(cpu(fast), 600).       price(cpu(plain), 300).
price(screen(oled), 450).    price(screen(lcd), 200).
price(disk(2000), 300).      price(disk(1000), 150).     price(disk(500), 80).
price(battery(large), 160).  price(battery(small), 90).

% The wishes. Only a fast processor is worth a large battery.
has(cpu(fast)) x has(cpu(plain)).
has(screen(oled)) x has(screen(lcd)).
has(disk(2000)) x has(disk(1000)) x has(disk(500)).
has(battery(large)) x has(battery(small)) :- has(cpu(fast)).
has(battery(small)) :- has(cpu(plain)).

:- budget + 1 [ has(Part) : price(Part, P) = P ].

hide.
show has(Part).
