/** Simple programs at two sizes. Counts repeat exactly, so a cliff shows without a clock. */
import { expect, it } from "vitest";
import { DEFAULT_SETTINGS } from "../../src/solve/settings.js";
import { load } from "../support/ground.js";
import { solveLoaded } from "../support/solve.js";

async function countsOf(text: string, size: number) {
  const loaded = load(`#const n = ${size}. ${text}`, { solves: DEFAULT_SETTINGS });
  const { counters, result } = (await solveLoaded(loaded)).summary;
  expect(result).toBe("SATISFIABLE");
  return { literals: loaded.program.literals.length, choices: counters.Choices, ticks: counters.Ticks };
}

it.each([
  ["loops of equivalent atoms", "{ s(1..n) }. a(I) :- s(I). a(I) :- b(I). b(I) :- a(I). :- not b(I), I = 1..n."],
  ["head cycles of equivalent atoms", "a(I); b(I); c(I) :- I = 1..n. a(I) :- b(I). b(I) :- a(I). :- c(I), I \\ 2 = 0."],
  [
    "loops with one external support",
    "{ s(1..n); x(1..n) }. a(I) :- s(I). a(I) :- b(I). b(I) :- a(I), x(I). :- not b(I), I = 1..n.",
  ],
  [
    "loops with two external supports",
    `{ s(1..n); t(1..n); x(1..n) }. a(I) :- s(I). b(I) :- t(I). a(I) :- b(I), x(I). b(I) :- a(I), x(I).
     :- not b(I), I = 1..n. :- not x(I), I = 1..n.`,
  ],
])("solves many %s with effort in proportion", async (_, text) => {
  const [small, large] = [await countsOf(text, 30), await countsOf(text, 300)];
  expect(large.choices).toBeLessThanOrEqual(15 * small.choices);
  expect(large.ticks).toBeLessThanOrEqual(15 * small.ticks);
});

it.each([
  ["an assigned sum", "p(S) :- S = #sum { I \\ 7,I : x(I) }. q(S/10) :- p(S). :- not q(n/10)."],
  ["a sum with many bounds", "p(K) :- K = 1..n, #sum { I \\ 7,I : x(I) } > 2*K. :- not p(n/2)."],
  ["a maximum with many bounds", "p(K) :- K = 1..n, #max { I : x(I) } > K. :- not p(n/2)."],
  ["a sum with many forbidden values", ":- K = 0..n, #sum { I \\ 7,I : x(I) } = 2*K."],
])("grounds %s in space for its terms plus its bounds", async (_, text) => {
  const [small, large] = [await countsOf(`{ x(1..n) }. ${text}`, 100), await countsOf(`{ x(1..n) }. ${text}`, 1000)];
  expect(large.literals).toBeLessThanOrEqual(15 * small.literals);
});

it("finds assigned sums within limits with effort in proportion", async () => {
  const text = `1 { use(M,P,1..4) } 1 :- M = 1..3, P = 1..n. :- M = 1..3, not total(M,_).
    total(M,S) :- M = 1..3, S = #sum { (P*7+V*13) \\ 23,P,V : use(M,P,V) }, 9*n <= S, S <= 12*n.`;
  const [small, large] = [await countsOf(text, 40), await countsOf(text, 400)];
  expect(large.literals).toBeLessThanOrEqual(15 * small.literals);
  expect(large.ticks).toBeLessThanOrEqual(15 * small.ticks);
});
