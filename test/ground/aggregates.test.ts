import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { DEFAULT_SETTINGS } from "../../src/solve/settings.js";
import { holds, type Relation } from "../../src/syntax/values/arithmetic.js";
import { load } from "../support/ground.js";
import { runs } from "../support/random-program.js";
import { answerSets, solveLoaded } from "../support/solve.js";

const SOLVES = { solves: DEFAULT_SETTINGS };
const range = (from: number, to: number) => Array.from({ length: to - from + 1 }, (_, i) => from + i);
const literalsOf = (text: string, options = {}) => load(text, options).program.literals.length;

describe("many bounds on one sum", { timeout: 3_600_000 }, () => {
  const ATOMS = 4;
  /** Many terms on few atoms, so that the sum is worth sharing and all its answers can be listed. */
  const term = fc.tuple(fc.integer({ min: -3, max: 5 }), fc.integer({ min: 1, max: ATOMS }), fc.boolean());
  const terms = fc.array(fc.noBias(term), { minLength: 150, maxLength: 170 });
  const SUM = "#sum { W,I : x(A), plus(I,W,A); W,I : not x(A), minus(I,W,A) }";
  const holding = (bounds: number[], test: (bound: number) => boolean) => bounds.filter(test).map((k) => `p(${k})`);

  /** Each with the atoms that it derives from the sum and the bounds, or undefined if it has no answer. */
  const USES: [string, (sum: number, bounds: number[]) => string[] | undefined][] = [
    [`p(S) :- S = ${SUM}. q :- p(_).`, (sum) => [`p(${sum})`]],
    [`p(S) :- S = ${SUM}, low(L), L < S, S <= L + 90.`, (sum, [k]) => (k < sum && sum <= k + 90 ? [`p(${sum})`] : [])],
    [`p(K) :- k(K), ${SUM} >= K.`, (sum, bounds) => holding(bounds, (k) => sum >= k)],
    [`p(K) :- k(K), not K < ${SUM} < K + 7.`, (sum, bounds) => holding(bounds, (k) => sum <= k || sum >= k + 7)],
    [`p(K) :- k(K), ${SUM} != K.`, (sum, bounds) => holding(bounds, (k) => sum !== k)],
    [`:- k(K), ${SUM} = K.`, (sum, bounds) => (bounds.includes(sum) ? undefined : [])],
    [`:- k(K), x(1), not ${SUM} != K.`, (sum, bounds) => (bounds.includes(sum) ? ["not x(1)"] : [])],
  ];

  it.each(USES)("gives the answers of the definition for %s", async (use, derives) => {
    const spacing = fc.tuple(fc.noBias(fc.integer({ min: 0, max: 70 })), fc.constantFrom(1, 2, 3));
    let shared = 0;
    await fc.assert(
      fc.asyncProperty(terms, spacing, async (given, [low, step]) => {
        const bounds = range(0, 63).map((i) => low + step * i);
        const facts = given.map(([weight, atom, isPlus], i) => `${isPlus ? "plus" : "minus"}(${i},${weight},${atom}).`);
        const text = `{ x(1..${ATOMS}) }. ${facts.join(" ")} k(${bounds.join(";")}). low(${low}). ${use} #show x/1. #show p/1.`;
        const expected = range(0, 2 ** ATOMS - 1).flatMap((bits) => {
          const chosen = range(1, ATOMS).filter((atom) => (bits >> (atom - 1)) & 1);
          const counted = given.filter(([, atom, isPlus]) => chosen.includes(atom) === isPlus);
          const derived = derives(
            counted.reduce((sum, [weight]) => sum + weight, 0),
            bounds,
          );
          if (!derived || (derived[0] === "not x(1)" && chosen[0] === 1)) return [];
          return [[...derived.filter((atom) => atom[0] === "p"), ...chosen.map((atom) => `x(${atom})`)].sort()];
        });
        const loaded = load(text, SOLVES);
        if (1.5 * loaded.program.literals.length < literalsOf(text)) shared++;
        const { answers } = await solveLoaded(loaded, { answers: 0 });
        expect(answers.map(({ atoms }) => atoms).sort()).toEqual(expected.sort());
      }),
      runs(6),
    );
    expect(shared).toBeGreaterThan(2);
  });

  it.each(["stable", "conditional"])("gives lparse's constraints the same %s answers", async (semantics) => {
    const text = `{ x(1..60) }. n(1..60). k(-30..120). :- n(I), n(I+20), x(I), not x(I+20). :- n(I), I > 3, I < 21, x(I).
      :- n(I), n(I+20), not x(I), x(I+20). p(K) :- k(K), K [ x(I) : n(I) = I mod 7 - 2, not x(2) = -4 ] K + 5.`;
    const options = { dialect: "lparse", ...(semantics === "conditional" && { semantics }) };
    expect(2 * literalsOf(text, { ...options, ...SOLVES })).toBeLessThan(literalsOf(text, options));
    expect(await answerSets(text, { ...options, ...SOLVES })).toEqual(await answerSets(text, options));
  });

  it("shares a sum whose terms depend on it through negation", async () => {
    const text = `{ s(1..3) }. y(1) :- s(1), not p(100). y(2) :- s(2), not p(30). y(3) :- s(3). x(I) :- y(I \\ 3 + 1), I = 1..150.
      p(K) :- K = 0..200, K <= #sum { 1,I : x(I); -1,I,a : not x(I), I = 1..20 } < K + 60.`;
    expect(2 * literalsOf(text, SOLVES)).toBeLessThan(literalsOf(text));
    expect(await answerSets(text, SOLVES)).toEqual(await answerSets(text));
  });

  it("keeps a rule for each bound where the terms depend on the bounds", () => {
    const text = "{ s }. x(1..5) :- s. x(K+1) :- K = 1..200, #count { I : x(I) } >= K.";
    expect(literalsOf(text, SOLVES)).toBe(literalsOf(text));
  });
});

it.each(["<", "<=", "=", "!=", ">", ">="])(
  "compares #max and #min by %s with bounds in any order",
  async (relation) => {
    const bounds = [1, 5, 2, 6, 0, 4, 3, 7, 2.5].map((k) => 2 * k);
    const text = `{ x(2;4;6;8;12) }. k(${bounds.join(";")}). #show x/1. #show p/1. #show q/1.
    p(K) :- k(K), #max { I : x(I) } ${relation} K. q(K) :- k(K), #min { I : x(I) } ${relation} K.`;
    const answers = await answerSets(text);
    expect(answers).toHaveLength(32);
    for (const atoms of answers) {
      const [x, p, q] = ["x", "p", "q"].map((name) =>
        atoms.filter((atom) => atom[0] === name).map((atom) => parseInt(atom.slice(2))),
      );
      const met = (value: number) => bounds.filter((k) => holds(relation as Relation, Math.sign(value - k))).sort();
      expect([p.sort(), q.sort()]).toEqual([met(Math.max(...x)), met(Math.min(...x))]);
    }
  },
);

it("assigns each sum that repeated weights can make", async () => {
  for (const count of range(1, 9)) {
    const text = `{ x(1..${count}); y(1..2) }. p(S) :- S = #sum { 3,I : x(I); -50,I : y(I) }. #show p/1.`;
    const expected = [0, -50, -100].flatMap((rest) => range(0, count).map((taken) => `p(${3 * taken + rest})`));
    expect((await answerSets(text, {}, { project: "show" })).flat()).toEqual(expected.sort());
  }
});

describe("the comparisons of an assigned value", () => {
  const POWERS = "{ x(0..29) }. ";
  const SUM = "#sum { 2**I : x(I) }";

  it.each([`S = ${SUM}, 5 < S, S <= 8`, `S = ${SUM} <= 8, not S < 6`, `K = 1..4, S = ${SUM}, 2*K >= S > 5`])(
    "leave out the values that they forbid in %s",
    async (body) => {
      const text = `${POWERS} p(S) :- ${body}. :- not p(_). #show p/1.`;
      expect(await answerSets(text)).toEqual([["p(6)"], ["p(7)"], ["p(8)"]]);
    },
  );

  it.each([
    ["S = #count { I : x(I) }, S < a", [0, 1, 1, 2]],
    ["S = #count { I : x(I) }, S > a", []],
    ["S = #max { I : x(I) }, S > #inf, S < 2", [1]],
    ["S = #sum { -I : x(I) }, -3 < S, S < 0", [-1, -2]],
    ["K = (1;2), S = #sum { I : x(I) }, K <= S, S <= K", [1, 2]],
  ])("keep the values that they allow in %s", async (body, values) => {
    const answers = await answerSets(`{ x(1..2) }. p(S) :- ${body}. #show p/1.`);
    expect(answers.flat()).toEqual(values.map((value) => `p(${value})`));
  });

  it("may become looser as grounding goes on", async () =>
    expect(
      await answerSets("x(1..3). k(0). k(K+1) :- k(K), K < 5. k(10*S) :- k(K), S = #count { I : x(I) }, S < K."),
    ).toEqual([expect.arrayContaining(["k(30)"])]));
});

describe.each(["#count", "#sum", "#sum+", "#min", "#max"])("a recursive assignment of %s", (operation) => {
  it.each(["", ", N >= 0", ", N <= 2", ", -1 <= N, N < 3", ", N > 1"])(
    "equals a test of each value with '%s'",
    async (limits) => {
      const rule = (values: string) =>
        `{ s(1..2) }. p(1) :- s(1). p(2) :- q(_), s(2). q(N) :- ${values} N = ${operation} { I : p(I) } ${limits}.`;
      const expected = await answerSets(rule("N = (#inf; 0..3; #sup),"));
      expect(expected.some((atoms) => atoms.includes("s(1)"))).toBe(true);
      expect(await answerSets(rule(""))).toEqual(expected);
    },
  );
});
