import { describe, expect, it } from "vitest";
import { headline, inspectionLines } from "../../../src/analyse/inspection/wording.js";
import { inspect, twoOddCycles } from "../../support/analyse.js";
import { answers } from "../../support/front-end.js";

const GRINGO = { dialect: "gringo" };

it("W1: takes a small ground program as written", async () =>
  expect(await inspect("a :- c, not b. b :- a. c :- not d. a.")).toMatchObject({
    asWritten: true,
    tight: true,
    backdoor: ["b", "d"],
    wellFounded: { true: 3, false: 1, open: 0 },
  }));

it.each([
  ["a :- c, not b. b :- a. c :- not d. a.", []],
  ["p :- not p.", [[]]],
  ["a :- not b. b :- not c. c :- not a.", [["a"], ["b"], ["c"]]],
  ["a :- b. b :- a. c :- not a.", []],
  ["a :- not b. b :- not c.", [["a"]]],
  ["d(1..2). p(X) :- d(X), not p(X), X > 1.", [["d(1)", "d(2)"]]],
])("W1 to W5: finds the extra-models of %s", async (text, expected) =>
  expect((await inspect(text, { extraModels: 0 }, GRINGO)).extraModels!.map((atoms) => atoms.sort()).sort()).toEqual(
    expected,
  ),
);

it("says whether there are more extra-models", async () => {
  const first = (extraModels: number) => inspect("a :- not b. b :- not c. c :- not a.", { extraModels });
  expect(await first(2)).toMatchObject({ extraModels: { length: 2 }, allExtraModels: false });
  expect(await first(3)).toMatchObject({ extraModels: { length: 3 }, allExtraModels: true });
});

it("gives each ground rule to its source", async () => {
  const inspection = await inspect(
    "d(1..9).\n{ e(X,Y) } :- d(X), d(Y).\n:- e(X,Y), e(Y,Z), e(Z,X), X < Y, Y < Z.\nok :- 2 { e(X,X) }.",
    {},
    GRINGO,
  );
  expect(inspection.rules.map(({ rule }) => rule.place!.line)).toEqual([3, 2, 4]);
  expect(inspection.rules[0]).toMatchObject({ rules: 84, literals: 252 });
  expect(inspection.rules.reduce((sum, { literals }) => sum + literals, 0)).toBe(inspection.size.literals);
  expect(headline(inspection)).toMatch(/^Tight\..* \d\d% of the size is from test.lp:3\.$/);
});

it("counts the conditions of costs apart", async () =>
  expect(inspectionLines(await inspect("{ a(1..9) }. :~ a(X), a(Y), X < Y. [1,X,Y]"), false)[3]).toMatch(
    /92% 36 rules +the conditions of costs/,
  ));

it.each([
  ["a :- b. b :- a. c :- not a.", undefined],
  ["a | c. a :- b. b :- a.", undefined],
  ["a | b. a :- c. b :- c. c :- a. c :- b.", "a | b."],
])("finds the loop of %s", async (text, headCycle) => {
  const { tight, loops } = await inspect(text, {}, GRINGO);
  expect([tight, loops.length, loops[0].headCycle?.rule]).toEqual([false, 1, headCycle]);
});

describe("odd cycles", () => {
  it("V1: without a handle", async () => {
    const inspection = await inspect("a :- not b. b :- not c. c :- not a.");
    expect(inspection.oddCycles).toMatchObject([{ atoms: { length: 3 }, andHandles: [], orHandles: [] }]);
    expect(headline(inspection)).toMatch(/^No answer set/);
  });

  it("V4: with a handle of each kind", async () =>
    expect((await inspect(twoOddCycles(2))).oddCycles).toMatchObject([
      { atoms: ["p"], andHandles: ["not a1", "not a2"], orHandles: [] },
      { atoms: ["q"], andHandles: [], orHandles: [{ atom: "q", body: "not a1, not a2" }] },
    ]));

  it.each(["r :- p. p :- not q. q :- not p.", "p :- not p. p.", "{ p } :- not p."])("none in %s", async (text) =>
    expect((await inspect(text)).oddCycles).toEqual([]),
  );

  it("are summed up by source rule", async () => {
    const inspection = await inspect("{ a(1..500) }. f(X) :- a(X), not f(X).", {}, GRINGO);
    expect(inspection.oddCycles).toMatchObject([{ count: 500 }]);
    expect(inspectionLines(inspection, false).length).toBeLessThan(20);
  });
});

it("leaves a kernel as it is", async () => {
  const { kernel } = await inspect(twoOddCycles(3), { kernel: true });
  const rules = (text: string) =>
    text
      .split("\n")
      .filter((line) => line.includes(":-"))
      .sort();
  expect(rules(kernel!)).toEqual(rules(twoOddCycles(3)));
});

it("keeps the kernel small where unfolding would double it at each rule", async () => {
  const text = "{ c(1..40,1..2) }. r(0). r(I) :- r(I-1), c(I,_). :- not r(40). :- c(I,1), I > 2. :- c(I,1), c(I,2).";
  const { kernel } = await inspect(text, { kernel: true }, GRINGO);
  expect(kernel!.length).toBeLessThan(50_000);
  expect(await answers(kernel!)).toHaveLength(4);
});

it("writes a kernel in the program's dialect, whatever its atoms are called", async () => {
  for (const [text, dialect] of [
    ["1 { a, b, c } 2. d :- a. :- d, b.", "lparse"],
    ["{ a; _not(a) }. :- a, _not(a). { b } :- not a.", "gringo"],
  ]) {
    const { kernel } = await inspect(text, { kernel: true }, { dialect });
    expect(await answers(kernel!)).toHaveLength(5);
  }
});

it.each([
  ["a | b. a :- b. b :- a.", { kernel: true }, /head cycle is not supported/],
  ["{ e(1..9,1..9) }. r(1). r(Y) :- r(X), e(X,Y). :- not r(9).", { kernel: true }, /positive loop is too large/],
  ["{ a }.", { extraModels: 1 }, /cannot take a choice/],
  ["a | b.", { extraModels: 1 }, /cannot take a disjunction/],
  ["a.", { step: 1 }, /has no steps/],
])("refuses %s with %j", (text, request, message) => expect(inspect(text, request, GRINGO)).rejects.toThrow(message));
