/** Effort in counts that repeat exactly: no step outlasts a slice by much, and easy programs stay easy as they grow. */
import { describe, expect, it } from "vitest";
import { Random } from "../../../src/backends/random.js";
import { UNLIMITED } from "../../../src/base/control.js";
import { coreBackend } from "../../../src/solve/core-backend.js";
import { Session } from "../../../src/solve/session.js";
import { DEFAULT_SETTINGS } from "../../../src/solve/settings.js";
import { Summary } from "../../../src/solve/summary.js";
import { load } from "../../support/ground.js";
import { toGround } from "../../support/oracle.js";
import { runs } from "../../support/random-program.js";

/** Searches for about so many ticks, and tells the most that passed between two looks at the limits. */
async function measured(loaded, settings, mostTicks) {
  const spent = new Error("the ticks are spent");
  let [backend, ticks, longest] = [undefined, 0, 0];
  const pause = async () => {
    const now = backend.statistics().Ticks;
    [longest, ticks] = [Math.max(longest, now - ticks), now];
    if (ticks > mostTicks) throw spent;
  };
  const makeBackend = (...given) => (backend = coreBackend(...given));
  const session = new Session(loaded, { ...UNLIMITED, pause }, { makeBackend, isSingleUse: true });
  const summary = new Summary();
  const query = { settings: { ...DEFAULT_SETTINGS, verify: false, ...settings }, summary, onAnswer: () => undefined };
  await session.solve(query).catch((error) => expect(error).toBe(spent));
  return { summary, longest: Math.max(longest, summary.counters.Ticks - ticks) };
}

/** Capacities over all items, and a profit that is maximised or else demanded. */
function longSums(random: Random, items: number) {
  const all = Array.from({ length: items }, (_, i) => i + 1);
  const lacking = all.map((atom) => -atom);
  const weights = () => all.map(() => 1 + random.below(99));
  const forbid = (body, share) => ({ choice: false, head: [], body, weights: weights(), bound: share * items });
  const isDemanded = random.below(3) === 0;
  const rules = [
    { choice: true, head: all, body: [] },
    ...Array.from({ length: 1 + random.below(2) }, () => forbid(all, 15 + random.below(10))),
    ...(isDemanded ? [forbid(lacking, 18)] : []),
  ];
  const costs = isDemanded ? [] : weights().map((weight, i) => ({ priority: 0, literal: lacking[i], weight }));
  return { program: toGround({ atoms: items, rules, costs, outputs: [], externals: [] }) };
}

describe("long sums", { timeout: 600_000 }, () => {
  it("keep the limits in sight, whichever technique has the turn", async () => {
    const { numRuns, seed } = runs(4);
    const ONLY = [{}, { linearShare: 0, repairShare: 0, walkShare: 0 }, { cutShare: 0, linearShare: 0, shrink: 2 }];
    for (let run = 0; run < numRuns; run++) {
      const loaded = longSums(new Random(1000 * seed + run), 20_000);
      const { longest } = await measured(loaded, { tuning: ONLY[run % ONLY.length] }, 5e6);
      expect(longest, `run ${run}`).toBeLessThan(4e6);
    }
  });

  it.each([3000, 30_000])("let a knapsack of %i items be proved optimal", async (items) => {
    const text = `{ x(1..${items}) }. :- #sum { I*7919 \\ 97 + 1,I : x(I) } > ${20 * items}.
      #maximize { I*104729 \\ 89 + 1,I : x(I) }. #show.`;
    const { summary } = await measured(load(text), {}, 3e6 + 700 * items);
    expect(summary.result).toBe("OPTIMUM FOUND");
  });
});

describe.each([300, 3000])("%i separate parts", (parts) => {
  const choices = `1 { a(I,1..3) } 1 :- I = 1..${parts}.`;

  it("have their brave consequences in three answers", async () => {
    const { summary } = await measured(load(choices), { enumMode: "brave", answers: 0 }, 50 * parts);
    expect([summary.exhausted, summary.answers]).toEqual([true, 3]);
  });

  it.each(["auto", "usc"])(
    "have their least costs proved under %s, in ticks that grow as they do",
    async (optStrategy) => {
      const loaded = load(`${choices} #minimize { (I*J) \\ 7 + 1,I,J : a(I,J) }.`);
      const most = (optStrategy === "auto" ? 1.2e6 : 0) + 300 * parts;
      const { summary } = await measured(loaded, { optStrategy }, most);
      const least = Array.from({ length: parts }, (_, i) => Math.min(...[1, 2, 3].map((j) => (((i + 1) * j) % 7) + 1)));
      expect(summary.counters.Ticks).toBeLessThan(most);
      expect([summary.result, summary.optimisation!.costs]).toEqual(["OPTIMUM FOUND", [least.reduce((a, b) => a + b)]]);
    },
  );
});
