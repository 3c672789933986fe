% Measure 4 litres with jugs of 3 and 5. The script adds a step until there is a plan.
#script (lua)
function least(a, b) return math.min(a.number, b.number) end

function main(control)
  control:ground{{"base", {}}}
  for t = 1, 10 do
    control:ground{{"step", {t}}}
    control:assign_external(clingo.Function("last", {t}), true)
    if control:solve().satisfiable then return end
    control:release_external(clingo.Function("last", {t}))
    print("No plan has length " .. t)
  end
end
#end.

jug(3; 5).
has(J, 0, 0) :- jug(J).

#program step(t).
1 { do(t, (fill(J); empty(J))) : jug(J); do(t, pour(J, K)) : jug(J), jug(K), J != K } 1.
gets(J, J, t) :- do(t, fill(J)).
gets(J, 0, t) :- do(t, empty(J)).
gets(J, A - M, t; K, B + M, t) :- do(t, pour(J, K)), has(J, A, t - 1), has(K, B, t - 1), M = @least(A, K - B).
has(J, A, t) :- gets(J, A, t).
has(J, A, t) :- has(J, A, t - 1), not gets(J, _, t).
#external last(t).
:- last(t), not has(5, 4, t).
#show do/2.
