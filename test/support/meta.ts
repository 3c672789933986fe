/** Gives a reified program its own answer sets. */
export const META_PROGRAM = `
  true(B) :- literal_tuple(B), holds(L) : literal_tuple(B,L), L > 0; not holds(-L) : literal_tuple(B,L), L < 0.
  body(normal(B)) :- rule(_,normal(B)), true(B).
  body(sum(B,G)) :- rule(_,sum(B,G)), G <= #sum { W,L : holds(L), weighted_literal_tuple(B,L,W), L > 0;
    W,L : not holds(-L), weighted_literal_tuple(B,L,W), L < 0 }.
  holds(A) : atom_tuple(H,A) :- rule(disjunction(H),B), body(B).
  { holds(A) : atom_tuple(H,A) } :- rule(choice(H),B), body(B).
  holds(A) :- external(A,true).
  { holds(A) } :- external(A,free).
  #show. #show T : output(T,B), true(B).`;
