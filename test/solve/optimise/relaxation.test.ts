import { describe, expect, it, vi } from "vitest";
import { Random } from "../../../src/backends/random.js";
import { anyBackend } from "../../../src/solve/any-backend.js";
import { Session } from "../../../src/solve/session.js";
import { DEFAULT_SETTINGS } from "../../../src/solve/settings.js";
import { Summary } from "../../../src/solve/summary.js";
import { withinSlices } from "../../support/engines.js";
import { load } from "../../support/ground.js";
import { compareCosts, costsIn, isTrueIn, shownIn, stableModels, toGround } from "../../support/oracle.js";
import { runs } from "../../support/random-program.js";
import { solveLoaded } from "../../support/solve.js";

vi.mock("../../../src/platform/search-thread.js", () => import("../../support/inline-thread.js"));

const ITEMS = 10;
const upTo = (count: number) => Array.from({ length: count }, (_, i) => i + 1);

/** Knapsacks over free items, a bin that they switch on, and a loop. Some weights are nearly equal and near 2^50. */
function packing(random: Random) {
  const [bin, a, b] = [ITEMS + 1, ITEMS + 2, ITEMS + 3];
  const item = () => 1 + random.below(ITEMS);
  const weightsFor = (literals: number[]) => {
    const style = random.below(6);
    const base = (i: number) => [2 ** (i < 2 ? 50 : 48), 2 ** random.below(48), 1e9][style] ?? 0;
    return literals.map((_, i) => base(i) + 1 + random.below(60));
  };
  const knapsacks = upTo(1 + random.below(3)).map(() => {
    const body = upTo(ITEMS).filter((atom) => atom < 4 || random.below(4));
    const weights = weightsFor(body);
    const bound = Math.ceil(weights.reduce((sum, weight) => sum + weight) * (0.3 + random.below(40) / 100));
    return { choice: false, head: [], body, weights, bound };
  });
  const rule = (head: number[], body: number[]) => ({ choice: false, head, body });
  const rules = [
    { choice: true, head: upTo(ITEMS), body: [] },
    ...knapsacks,
    ...knapsacks[0].body.map((atom) => rule([bin], [atom])),
    ...upTo(random.below(6)).map(() => rule([], [item(), item(), ...(random.below(2) ? [-item()] : [])])),
    ...[rule([a], [b, item()]), rule([b], [a, item()]), rule([a], [item()]), rule([b], [item()]), rule([], [-a])],
    // A whole component has its formula from the start, so the loop must be a part of one.
    ...[rule([bin], [a, item()]), rule([a], [bin, item(), item()])],
  ];
  const costs = upTo(1 + random.below(2)).flatMap((priority) => {
    const literals = [...upTo(ITEMS).map((atom) => -atom), bin];
    return weightsFor(literals).map((weight, i) => ({ priority, literal: literals[i], weight }));
  });
  // Coarse costs give several optima.
  if (random.below(3) === 0) for (const cost of costs) cost.weight = 1 + (cost.weight % 2);
  return { atoms: b, rules, costs, outputs: upTo(b).map((atom) => [atom, atom]), externals: [] };
}

const LINEAR = { firstRound: 20, patience: 0, linearShare: 100_000, relaxTerms: 3, slice: 500 };
const TECHNIQUES = ["Pivots", "Nodes", "Fixed by cost", "Linear proofs", "Switched rows", "Roundings", "Dives"].concat(
  ["Cover", "Facet", "Rounding", "Gomory", "Clique", "Loop"].map((kind) => `${kind} cuts`),
  "Neighbourhoods",
);

describe("search by the relaxation", { timeout: 3_600_000 }, () => {
  it.each([
    ["as it is", 0, TECHNIQUES],
    ["when half of the simplex's results are false", 50, ["Falsified solves", "Nodes"]],
  ])("agrees with brute force %s", async (_, corruptPercent, used) => {
    const { numRuns, seed } = runs(200);
    const totals = Object.fromEntries(used.map((label) => [label, 0]));
    for (let run = 0; run < numRuns; run++) {
      const random = new Random(seed * 100_000 + corruptPercent * 1000 + run);
      const program = packing(random);
      const all = stableModels(program);
      const session = new Session({ program: toGround(program) }, withinSlices(1e6), { makeBackend: anyBackend });
      const engine = {
        tuning: {
          ...LINEAR,
          corruptPercent,
          cutRounds: random.below(3) ? 50 : 0,
          relaxPercent: random.below(2) ? 80 : 0,
        },
        check: random.below(4) ? "partial" : "model",
        threads: random.below(6) ? 1 : 2,
      };
      for (const optMode of ["opt", "optN", "enum"]) {
        const assumed = upTo(random.below(3)).map(() => -1 - random.below(ITEMS));
        const models = all.filter((model) => assumed.every((literal) => isTrueIn(model, literal)));
        const costs = models.map((model) => costsIn(program, model)).sort(compareCosts);
        const wanted = costs[optMode === "enum" ? Math.min(3, costs.length - 1) : 0] ?? [];
        const optStrategy = random.below(2) ? "auto" : "bb";
        const optBound = optMode === "enum" ? wanted : [];
        const settings = { ...DEFAULT_SETTINGS, ...engine, answers: 0, optMode, optStrategy, optBound, verify: false };
        const summary = new Summary();
        let found: string[] = [];
        const onAnswer = (answer) => {
          if (answer.number === 1 || optMode === "opt") found = [];
          found.push(answer.atoms().sort().join());
          summary.optimisation?.lowerBound.slice(0, 1).forEach((least) => expect(least).toBeLessThanOrEqual(wanted[0]));
        };
        await session.solve({ settings, summary, onAnswer, assumptions: () => assumed });
        const expected = models
          .filter((model) => compareCosts(costsIn(program, model), wanted) <= 0)
          .map((model) => shownIn(program, model).join());
        if (optMode === "opt" && models.length > 0) expect(expected, `run ${run}`).toContain(found[0]);
        else expect(found.sort(), `run ${run}`).toEqual(expected.sort());
        for (const label of used) totals[label] += summary.counters[label];
      }
      session.dispose();
    }
    expect(used.filter((label) => !(totals[label] > 0))).toEqual([]);
  });

  it("proves a knapsack of 2,000 items optimal, as dynamic programming does", async () => {
    const random = new Random(1);
    const items = upTo(2000).map(() => [1 + random.below(100), 1 + random.below(100)]);
    const best = new Array(20_001).fill(0);
    for (const [weight, profit] of items) {
      for (let room = 20_000; room >= weight; room--) best[room] = Math.max(best[room], best[room - weight] + profit);
    }
    const text = `${items.map(([weight, profit], i) => `item(${i},${weight},${profit}).`).join(" ")}
      { take(I) } :- item(I,_,_). :- #sum { W,I : take(I), item(I,W,_) } > 20000.
      #maximize { P,I : take(I), item(I,_,P) }. #show.`;
    const { summary } = await solveLoaded(load(text), {}, withinSlices(1000));
    expect([summary.result, summary.optimisation!.costs]).toEqual(["OPTIMUM FOUND", [-best[20_000]]]);
  });

  it("improves by neighbourhoods a program with loops and two levels", async () => {
    const text = `city(1..30). { go(X,Y) : city(Y), Y != X } = 1 :- city(X). :- city(Y), 2 { go(X,Y) }.
      seen(1). seen(Y) :- seen(X), go(X,Y). :- city(X), not seen(X).
      #minimize { (7*X*X + 11*Y*Y + 13*X*Y) \\ 97 @ 1, X,Y : go(X,Y); 1@2 : go(1,2) }.`;
    const { summary } = await solveLoaded(load(text), {
      answers: 60,
      optStrategy: "bb",
      tuning: { linearShare: 0, firstRound: 5000 },
    });
    expect(summary.counters.Improvements).toBeGreaterThan(0);
  });

  it.each(["usc", "auto"])("ends under %s where shrinking a core runs out of its budget", async (optStrategy) => {
    const text = `{ in(P,1..6) } 1 :- P = 1..8. :- in(P,H), in(Q,H), P < Q.
      placed(P) :- in(P,_). #minimize { 1,P : not placed(P), P = 1..8 }.`;
    const { summary } = await solveLoaded(load(text), { optStrategy }, withinSlices(10_000));
    expect([summary.result, summary.optimisation!.costs]).toEqual(["OPTIMUM FOUND", [2]]);
  });
});
