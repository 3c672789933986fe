import { describe, expect, it } from "vitest";
import { Profile } from "../../src/ground/profile.js";
import { answers, errorsOf } from "../support/front-end.js";
import { groundText, load } from "../support/ground.js";
import { solveLoaded } from "../support/solve.js";

const table = (rows: [meaning: string, text: string, ...expected: string[]][]) =>
  it.each(rows)("%s", async (_, text, ...expected) =>
    expect(await answers(text, { dialect: "gringo" })).toEqual(expected.sort()),
  );

describe("terms", () =>
  table([
    ["truncates division", "p(-7/2, -7\\2, 2**3**2, -2**2, |-3|, 1^3&2, 1?2, ~0).", "p(-3,-1,512,4,3,3,3,-1)"],
    ["is exact up to 2^53", "p(2**52+(2**52-1)). q(X+1) :- X = 2**30-1.", "p(9007199254740991) q(1073741824)"],
    ["drops undefined instances", "p(6/X) :- X = 0..2. q(a+1). r :- not p(1/0).", "p(3) p(6)"],
    ["solves linear terms", "p(1..5). q(X) :- p(2*X+1). #show q/1.", "q(0) q(1) q(2)"],
    ["matches tuples", "p((1,f(a))). q(Y,X) :- p(T), T = (X,f(Y)). #show q/2.", "q(a,1)"],
    ["negates symbols", "p(-a; f(b)). q(X) :- p(-X). #show q/1.", "q(-f(b)) q(a)"],
    ["orders terms", 'a :- #inf < 1 < a < "a" < f(1) < f(1,1) < #sup.', "a"],
    ["orders strings by their bytes", 'a :- "a\\n" < "a!" < "é" < "！" < "😀".', "a"],
    ["finds ranges in chains", "p(X,Y) :- 1 <= X < Y <= 3.", "p(1,2) p(1,3) p(2,3)"],
    ["reads pools as alternatives", "q(1). a :- q(1;2). p(1,2;3).", "a p(1,2) p(3) q(1)"],
    ["replaces constants everywhere", "p(f(n)). n. q(n) :- n. #const n = m+1. #const m = 1.", "n p(f(2)) q(2)"],
    ["projects _ under not", "e(1,2). n(1..2). end(X) :- n(X), not e(X,_). #show end/1.", "end(2)"],
  ]));

describe("rules", () =>
  table([
    ["reads not not as a choice", "a :- not not a.", "", "a"],
    ["excludes opposites", "{p}. {-p}.", "", "p", "-p"],
    ["assigns each sum", "{p(1..2)}. s(S) :- S = #sum { X : p(X) }. #show s/1.", "s(0)", "s(1)", "s(2)", "s(3)"],
    ["gives empty extremes", "p(X,Y) :- X = #min { }, Y = #max { }.", "p(#sup,#inf)"],
    ["counts equal tuples once", "a. b. n(N) :- N = #sum { 2 : a; 2 : b; 2,x : b }. #show n/1.", "n(4)"],
    [
      "chains assignments",
      "p(1..3). r(M) :- M = #sum { X : p(X), X < N }, N = #count { X : p(X) }. #show r/1.",
      "r(3)",
    ],
    ["recurses through conditions", "e(1,2;2,3;4,4). r(X) :- X = 1..4, r(Y) : e(Y,X). #show r/1.", "r(1) r(2) r(3)"],
    ["supports through a sum that is not convex", "p :- #sum { 1 : p; -1 : q } >= 0. p :- q. q :- p.", "p q"],
    ["expands conditions in heads", "d(1..2). p(X) : d(X). #show p/1.", "p(1)", "p(2)"],
    ["joins many recursive literals", `p(0). p(X+1) :- X < 2, ${"p(X), ".repeat(30)}p(0).`, "p(0) p(1) p(2)"],
    ["keeps an input atom in a loop's condition", "#external x. [true] a :- b : x, a. b :- a.", "a b x"],
  ]));

describe("directives", () =>
  table([
    ["shows terms", "{a}. #show. #show yes(1..2) : a.", "", "yes(1) yes(2)"],
    ["gives inputs their values", "#external a. #external b. [true] #external c. [free]", "b", "b c"],
    [
      "merges equal cost tuples",
      "{a}. b. :~ a. [2@1] :~ a, b. [2@1] #maximize { 3 : b }.",
      "a b $2@1 $-3@0",
      "b $-3@0",
    ],
    ["grounds only the base part", "a. #program other. b.", "a"],
    ["solves linear constraints", "0 $<= $x $<= 2. 0 $<= $y $<= 2. $x $+ 2 $* $y $= 4.", "x=0 y=2", "x=2 y=1"],
    ["tests linear constraints", "1 $<= $x $<= 3. a :- $x $!= 2. #show a/0. #show $x/0.", "a x=1", "x=2", "a x=3"],
  ]));

it("lets -c override a constant", async () =>
  expect(await answers("#const n = 1. p(n,m).", { dialect: "gringo", constants: ["n=f(2)", "m=3"] })).toEqual([
    "p(f(2),3)",
  ]));

it("passes on projection and hints", () => {
  const { program, grounder } = load("{p(1..2); q}. #project p/1. #heuristic q : p(1). [3@2, level]");
  const names = grounder!.atomNames();
  expect(program.projection!.map((atom) => names[atom])).toEqual(["p(1)", "p(2)"]);
  const hints = program.heuristics.map((hint) => ({
    ...hint,
    atom: names[hint.atom],
    condition: names[hint.condition],
  }));
  expect(hints).toEqual([{ atom: "q", condition: "p(1)", value: 3, priority: 2, modifier: "level" }]);
});

it("grounds step by step until the query holds", async () => {
  const text = "#include <incmode>. n(0). #program step(t). n(t) :- n(t-1). #program check(t). :- query(t), not n(3).";
  const { answers, summary } = await solveLoaded(load(text));
  expect([answers[0].atoms.join(" "), summary.calls]).toEqual(["n(0) n(1) n(2) n(3) query(3)", 4]);
  expect(errorsOf("#include <incmode>. #const istop = 1.")[0]).toMatch(/1:21 istop must be "SAT"/);
});

describe("the ground program", () => {
  it.each([
    [
      "a stratified program",
      "e(1,2;2,3). t(X,Y) :- e(X,Y). t(X,Z) :- t(X,Y), e(Y,Z). u(X) :- e(X,_), not t(_,X).",
      0,
      0,
    ],
    ["layers of one predicate", "v(a,1..3). v(b,S) :- S = #sum { X : v(a,X) }. v(c,X) :- v(a,X), not v(b,X).", 0, 0],
    ["a recursive count over facts", "p(1..2). p(3) :- #count { X : p(X) } >= 2.", 0, 0],
    ["exactly one of five", "1 { p(1..5) } 1.", 5, 3],
    ["an aggregate that two rules share", "{p(1..5)}. a :- 2 { p(X) }. b :- 2 { p(X) }.", 8, 4],
  ])("has nothing needless for %s", (_, text, atomCount, ruleCount) =>
    expect(groundText(text, { dialect: "gringo" })).toMatchObject({ atomCount, ruleCount }),
  );

  it("is charged to its source rules", () => {
    const profile = new Profile(true);
    load("{p(1..10)}.\n:- p(X), p(Y), X < Y.", {}, { profile });
    expect(profile.ranking().map(({ at, rules }) => [profile.placeOf(at)!.line, rules])).toEqual([
      [2, 45],
      [1, 1],
    ]);
  });
});
