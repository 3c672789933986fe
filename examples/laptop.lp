% Configure a laptop. In "a x b", a is the first choice and b the fallback.
%   wasmodels examples/laptop.lp --priorities 0                  each build that no other beats on every wish
%   wasmodels examples/laptop.lp --priorities -c budget=1000 0   with less money; add --preference=cardinality
%                                                                for the builds with most first choices

#const budget = 1400.

price(cpu(fast), 600).     price(cpu(plain), 300).
price(screen(oled), 450).  price(screen(lcd), 200).
price(disk(2000), 300).    price(disk(1000), 150).   price(disk(500), 80).
price(battery(large), 160). price(battery(small), 90).

% The wishes. A fast processor is worth a large battery.
has(cpu(fast)) x has(cpu(plain)).
has(screen(oled)) x has(screen(lcd)).
has(disk(2000)) x has(disk(1000)) x has(disk(500)).
has(battery(large)) x has(battery(small)) :- has(cpu(fast)).
has(battery(small)) :- has(cpu(plain)).

:- #sum { P,Part : has(Part), price(Part, P) } > budget.

#show.
#show Part : has(Part).
