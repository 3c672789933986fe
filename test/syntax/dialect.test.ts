import fc from "fast-check";
import { expect, it } from "vitest";
import { answers, errorsOf, warningsOf } from "../support/front-end.js";
import { load } from "../support/ground.js";
import { runs } from "../support/random-source.js";

const differences = (text: string) => warningsOf(text).filter((warning) => /dialects differ|--dialect/.test(warning));

it.each([
  ["gringo", "{a;b}."],
  ["gringo", "e(1,2). n(X) :- e(X,_)."],
  ["gringo", "eq(1,1). a :- eq(1,1)."],
  ["gringo", "{a}. #minimize { 2 : a }."],
  ["gringo", "{p(1..2)}. a :- 2 { p(X) }."],
  ["lparse", "{a,b}."],
  ["lparse", "n(1..2). a :- n(X), eq(X,1)."],
  ["lparse", "{a}. minimize { a }."],
  ["lparse", "p(1). hide p(_)."],
])("takes %s's reading of %j without a word", (dialect, text) => {
  expect(load(text).dialect).toBe(dialect);
  expect(differences(text)).toEqual([]);
});

it("takes lparse's flags as evidence", () => {
  expect(warningsOf("p(3..1).", { domains: "facts" })).toEqual([]);
  expect(load("p(3..1).", { domains: "facts" }).program.outputName.length).toBe(3);
});

it.each([
  "q(1). a :- q(1;2).",
  "q(1). a :- q(1..2).",
  "p(3..1).",
  "p(plus(1,2)).",
  "d(1). c. a :- d(X) : d(X), c.",
  "e(1,1;1,2). 2 { p(X) : e(X,Y) }.",
  "d(2..3). 1 { p(X/2) : d(X) } 1.",
  "d(1..2). a :- 2 { d(X) }.",
  "_a.",
  "%* c *% a.",
  "p(n). #const n=2.",
  "d(f(9)). d(f(10)). a(X) :- d(X), d(Y), X < Y.",
  "p(1^3&2).",
  "p(-2**2).",
])("warns that the dialects differ on %j, and takes lparse's", async (text) => {
  expect(differences(text)[0]).toMatch(/^1:\d+ the dialects differ here: lparse .*, gringo .*--dialect=gringo/);
  expect(await answers(text)).toEqual(await answers(text, { dialect: "lparse" }));
});

it("says nothing where the readings agree", () =>
  expect(warningsOf("n(1..3). e(1,2). 1 { p(X) : e(X,Y) } 1. q(X) :- n(X), not p(X), X < 3.")).toEqual([]));

it("reports the error of the dialect that the text resembles", () => {
  expect(errorsOf("hide. 1 {a,b} 1. c :- d e.")).toEqual([expect.stringMatching(/^1:25 /)]);
  expect(errorsOf("#show a/0. 1 {a;b} 1. c :- d e.")).toEqual([expect.stringMatching(/^1:30 /)]);
});

const term = fc.constantFrom("X", "X", "Y", "1", "2", "k", "X+1", "X/2", "1..2", "2..X", "1;2", "X;1", "-X", "n", "-n");
const atom = fc.tuple(fc.constantFrom("p", "q", "d", "-p"), term).map(([name, term]) => `${name}(${term})`);
const literal = fc.oneof(
  atom,
  atom.map((atom) => `not ${atom}`),
  fc.constantFrom("d(X)", "d(Y)", "X < Y", "X != 1", "Y = X+1", "X = 1..2", "a", "not a", "k < X"),
);
const conditional = fc.oneof(
  literal,
  fc.tuple(literal, literal).map((parts) => parts.join(" : ")),
);
const bound = fc.constantFrom("", "", "0", "1", "2", "X", "-1");
const braces = fc.tuple(bound, conditional, bound).map(([lower, inner, upper]) => `${lower} { ${inner} } ${upper}`);
const rule = fc
  .tuple(
    fc.oneof(atom, braces, fc.constantFrom("a", "", "a | p(1)")),
    fc.array(fc.oneof(literal, conditional, braces), { maxLength: 2 }),
  )
  .map(([head, body]) => `${head} :- ${["d(X)", ...body].join(", ")}.`.replace(/^d\(X\+1\)/, "a"));
const statement = fc.oneof(
  { arbitrary: rule, weight: 9 },
  { arbitrary: fc.tuple(term, literal).map(([weight, literal]) => `#minimize { ${weight} : ${literal} }.`), weight: 1 },
);

it("never departs from gringo's reading in silence", async () => {
  const property = fc.asyncProperty(fc.array(statement, { minLength: 1, maxLength: 2 }), async (statements) => {
    const text = `#const n=2. d(1..3). ${statements.join(" ")}`;
    fc.pre(!/\{ d\(X\+1\)/.test(text) && errorsOf(text, { dialect: "gringo" }).length === 0);
    if (differences(text).length > 0) return;
    expect(await answers(text), text).toEqual(await answers(text, { dialect: "gringo" }));
  });
  await fc.assert(property, runs(500));
});
