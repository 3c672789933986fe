import { expect, it } from "vitest";
import { answers } from "../support/front-end.js";
import { groundText } from "../support/ground.js";

const lparse = (text: string, options = {}) => answers(text, { dialect: "lparse", ...options });

it.each([
  ["computes as lparse does", "p(-7/2, -7 mod 2, -7 mod -2, -2**2, 1^3&2, minus(9,2,3)).", "p(-3,1,-3,-4,2,4)"],
  ["has built-in tests", "n(-2..2). far(X) :- n(X), gt(abs(X),1). hide n(X).", "far(-2) far(2)"],
  ["takes any expression as a test", "n(1..3). odd(X) :- n(X), X mod 2. hide. show odd(_).", "odd(1) odd(3)"],
  [
    "orders symbols by their text",
    'd("b";a;f(10);f(9)). hide. show m(X). m(X) :- d(X), X < Y : d(Y) : X != Y.',
    'm("b")',
  ],
  ["orders text by its bytes", 'a :- "é" < "！", "！" < "😀".', "a"],
  ["reads pools and ranges in bodies as conjunctions", "q(1). a :- q(1;2). b :- q(1..2). c :- not q(2;3).", "c q(1)"],
  ["swaps reversed bounds", "p(3..2).", "p(2) p(3)"],
  [
    "counts a literal as often as it arises",
    "e(1,1;1,2). {p(1)}. a :- 2 { p(X) : e(X,Y) }. hide e(X,Y).",
    "",
    "a p(1)",
  ],
  ["makes a bare domain atom's variable global", "d(1..2). a :- 2 { d(X) }.", "d(1) d(2)"],
  ["takes a missing lower bound as zero", "{a}. b :- [ a = -2 ] -1.", "", "a"],
  ["flips negative weights", "{b}. a :- 0 [ not a = -1, b = 1 ].", "", "a b"],
  ["replaces constants from their definition on", "p(n). const n = 2. q(n). const n = 3. r(n).", "p(n) q(2) r(2)"],
  ["adds declared domains", "d(1..2). #domain d(X). p(X). hide d(X).", "p(1) p(2)"],
  ["uses declared weights", "d(1..3). weight d(X) = X*2. a :- 12 [ d(X) : d(X) ] 12. hide d(X).", "a"],
  ["counts a domain", "d(4..6). n(1..||d(X)||). hide d(X).", "n(1) n(2) n(3)"],
  ["applies compute", "{a,b}. compute { a, not b }.", "a"],
  ["hides names that begin with _", "_a. b :- _a.", "b"],
  ["withholds external facts", "external d(X). d(1). a(X) :- d(X). { b(X) : d(X) }.", "", "b(1)"],
  ["accepts a constraint in the middle of a body", "{a}. b :- a, 1 { a }, not c.", "", "a b"],
  ["accepts variables bound by choices", "{p(1..2)}. q(X) :- p(X), X > 1. hide p(X). :- p(1).", "", "q(2)"],
  ["puts the last minimize first", "1 {a,b} 1. minimize [a = 1]. minimize [b = 2].", "a $1@0", "b $2@1"],
  ["reports costs as lparse's are", "{a}. f. maximize [a = 3, z = 1, f = -5].", "a f $6@0", "f $9@0"],
  ["reads #option", "#option -c n=2 --true-negation\n-p(n).", "-p(2)"],
])("%s", async (_, text, ...expected) => expect(await lparse(text)).toEqual(expected.sort()));

it.each([
  [{ domains: "none" }, "d(1). {p(X) : d(X)}.", ["", "p(1)"]],
  [{ defaultWeight: 3 }, "a. b :- 3 [a].", ["a b"]],
  [{ constants: ["n=5"] }, "const n = 1. p(n).", ["p(5)"]],
  [{ plainBuiltins: true }, "eq(1,abs(2)).", ["eq(1,abs(2))"]],
  [{ dropQuotes: true }, 'p("a").', ["p(a)"]],
  [{ allSymbols: true }, "a. hide.", ["a"]],
  [{ separateWeights: true }, "weight a = 5. b :- 2 [not a].", [""]],
  [{ disjunction: true }, "d(1..2). | p(X) : d(X) |. hide d(X).", ["p(1)", "p(2)"]],
])("obeys %j", async (options, text, expected) => expect(await lparse(text, options)).toEqual(expected));

it("reads the number of answer sets from compute", () =>
  expect(groundText("a. compute 7 {a}.").requestedAnswers).toBe(7));

it.each([
  ["a :- [not a=1] 0.", ["", "a"], [""]],
  ["a :- [not a=1] 0. f :- not f, not a.", ["a"], []],
  ["b :- 1 [not b=1]. b :- [not b=1] 0.", ["b"], []],
  ["a :- 0 [not a=3] 2.", ["", "a"], [""]],
  ["a :- 1 [a=1, not a=1].", [], ["a"]],
])("tells the two semantics of %s apart", async (text, stable, conditional) => {
  expect(await lparse(text)).toEqual(stable);
  expect(await lparse(text, { semantics: "conditional" })).toEqual(conditional);
});
