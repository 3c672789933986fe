import { expect, it } from "vitest";
import { answers, warningsOf } from "../support/front-end.js";

const symbols = Array.from({ length: 60 }, (_, i) => `s${100 + i}`);
const successors = (terms) => `${terms
  .toReversed()
  .map((term) => `t(${term}).`)
  .join(" ")}
  apart(X,Z) :- t(X), t(Y), t(Z), X < Y, Y < Z. next(X,Z) :- t(X), t(Z), X < Z, not apart(X,Z).`;

it.each([
  ["gringo", ["1", "5000000000", ...symbols, '"a"', '"b"', "f(2)", "f(10)"]],
  ["lparse", ["1", '"a"', '"b"', "f(10)", "f(2)", ...symbols]],
])("keeps %s's order among terms that it compares often", async (dialect, terms) => {
  const [atoms] = await answers(successors(terms), { dialect });
  const pairs = terms.slice(1).map((term, i) => `next(${terms[i]},${term})`);
  expect(atoms.split(" ").filter((atom) => atom.startsWith("next"))).toEqual(pairs.sort());
});

it("still warns where the dialects order such terms differently", () => {
  const late = "u(f(2)). u(f(10)). u(X) :- next(X,Y). less(X,Y) :- u(X), u(Y), u(Z), X < Z, Z <= Y.";
  expect(warningsOf(successors(symbols))).toEqual([]);
  expect(warningsOf(`${successors(symbols)} ${late}`)).toHaveLength(1);
});
