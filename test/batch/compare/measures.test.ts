import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { aligner, primalGap, primalIntegral, scores } from "../../../src/batch/compare/quality.js";
import {
  holm,
  normalTails,
  ratioInterval,
  resampledTotals,
  signedRanks,
} from "../../../src/batch/compare/significance.js";
import { compareLevels, Timeline } from "../../../src/batch/results/costs.js";

const upTo = (count: number) => Array.from({ length: count }, (_, i) => i);
const scored = (...all: number[][]) => all.map((costs) => scores(all).get(costs)!);

describe("the figures of SciPy 1.18", () => {
  it.each([
    ["Darwin's plants", [6, 8, 14, 16, 23, 24, 28, 29, 41, -48, 49, 56, 60, -67, 75], 24, 0.041259765625],
    ["ties and zeros", [1, -1, 2, 2, -2, 3, 0, 4, 4, 0, 5, -6], 15.5, 0.251953125],
    ["a large sample", upTo(150).map((i) => ((i * 37) % 23) - 9), 3576.5, 0.0010361052018250173],
  ])("for signed ranks on %s", (_, differences, negativeRanks, p) =>
    expect(signedRanks(differences)).toMatchObject({ negativeRanks, p: expect.closeTo(p, 12) }),
  );

  it.each([
    [0.5, 0.6170750774519738],
    [2.999, 0.0027086730674542115],
    [-3.001, 0.0026909456501699306],
    [8, 1.244192114854348e-15],
  ])("for the normal tails beyond %d", (z, p) => expect(normalTails(z) / p).toBeCloseTo(1, 10));

  it("for a bootstrap interval, within what 2,000 resamples allow", () => {
    const below = upTo(40).map((i) => 1 + ((i * 7) % 11));
    const [a, b] = resampledTotals([below.map((time, i) => time * (1 + ((i * 5) % 7) / 4)), below]);
    const [low, high] = ratioInterval(a, b);
    expect(Math.max(Math.abs(low - 1.5463), Math.abs(high - 1.9199))).toBeLessThan(0.015);
  });
});

it("gives signed ranks the share of all choices of signs that are as extreme", () =>
  fc.assert(
    fc.property(fc.array(fc.integer({ min: -4, max: 4 }), { maxLength: 8 }), (all) => {
      const differences = all.filter(Boolean);
      const count = (test: (size: number) => boolean) => differences.map(Math.abs).filter(test).length;
      const rank = (size: number) => count((other) => other < size) + (count((other) => other === size) + 1) / 2;
      const total = (sign: (i: number) => number) =>
        Math.abs(differences.reduce((sum, each, i) => sum + sign(i) * rank(Math.abs(each)), 0));
      const observed = total((i) => Math.sign(differences[i]));
      const choices = upTo(2 ** differences.length);
      const extreme = choices.filter((bits) => total((i) => ((bits >> i) & 1 ? 1 : -1)) >= observed);
      expect(signedRanks(all.map((each) => each * 0.1)).p).toBeCloseTo(extreme.length / choices.length, 12);
    }),
    { seed: 1 },
  ));

it("adjusts by Holm's steps", () => {
  expect(holm([0.01, 0.04, 0.03, 0.005])).toEqual([0.03, 0.06, 0.06, 0.02]);
  expect(holm([0.01, 0.5], 10)).toEqual([0.1, 1]);
});

describe("scores", () => {
  it("are the MaxSAT Evaluation's for costs from 0 up", () => {
    expect(scored([9], [19], [99])).toEqual([1, 0.5, 0.1]);
    expect(scored([0], [3])).toEqual([1, 0.25]);
  });

  it("hold for negative costs", () => expect(scored([-9], [1], [-9])).toEqual([1, 0.5, 1]));

  it("lie above 0, are 1 for the best, and keep the order of the costs", () =>
    fc.assert(
      fc.property(fc.array(fc.array(fc.integer({ min: -3, max: 30 }), { minLength: 3, maxLength: 3 })), (drawn) => {
        const all = [[0, 0, 0], ...drawn.map(([a, b, c]) => [a % 3, b % 4, c])].sort(compareLevels);
        const found = scored(...all);
        expect([found[0], found.at(-1)! > 0]).toEqual([1, true]);
        for (let i = 1; i < all.length; i++)
          expect(Math.sign(found[i - 1] - found[i])).toBe(Math.sign(compareLevels(all[i], all[i - 1])));
      }),
      { seed: 1 },
    ));

  it("are equal where one encoding lacks a level that costs nothing", () => {
    const all = [[0, 5], [5], [0, 7]];
    expect(scored(...all.map(aligner(all)))).toEqual([1, 1, 0.75]);
  });
});

it.each([
  [[0], [0], 0],
  [[10], [8], 0.2],
  [[-8], [-10], 0.2],
  [[3], [-3], 1],
  [[3], [0], 1],
  [[4, 10], [4, 5], 0.5],
  [undefined, [1], 1],
])("the primal gap of %j to %j is %d", (costs, best, gap) => expect(primalGap(costs, best)).toBe(gap));

it("integrates the gap up to the limit, and no further", () => {
  const improvements = [
    [1, 20],
    [3, 16],
    [11, 8],
  ].map(([seconds, cost]) => ({ seconds, costs: [cost] }));
  expect(primalIntegral(improvements, [8], 10)).toBeCloseTo(1 + 2 * 0.6 + 7 * 0.5);
});

it("keeps 50,000 improvements in a few moments, with the first and the last", () => {
  const timeline = new Timeline("falling");
  for (let i = 1; i <= 5e4; i++) timeline.note([-i], () => i / 1000);
  const { moments } = timeline;
  expect([moments[0].costs, timeline.last, moments.length < 800]).toEqual([[-1], [-5e4], true]);
  const gaps = moments.slice(200).map(({ seconds }, i) => seconds / moments[199 + i].seconds);
  expect(Math.max(...gaps)).toBeLessThan(1.02);
});
