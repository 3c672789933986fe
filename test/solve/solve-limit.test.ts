import { expect, it } from "vitest";
import { load } from "../support/ground.js";
import { solveLoaded } from "../support/solve.js";

const HARD_TO_OPTIMISE = `v(0..199). { x(V) } :- v(V). c(1..1500).
  l(C,I,(C*C*(7+6*I)+C*(31+2*I)+C/7*I)\\197,(C/(I+1)+C*C/11*I)\\2) :- c(C), I = 1..3.
  t(C) :- l(C,_,V,1), x(V). t(C) :- l(C,_,V,0), not x(V). #minimize { 1,C : c(C), not t(C) }. #show.`;

it.each(["auto", "bb", "usc"] as const)(
  "ends an optimisation by %s at the limit",
  async (optStrategy) => {
    const solveLimit = { conflicts: 500, restarts: Infinity };
    const { summary } = await solveLoaded(load(HARD_TO_OPTIMISE), { optStrategy, solveLimit });
    expect([summary.result, summary.exhausted]).toEqual(["SATISFIABLE", false]);
    expect(summary.counters.Conflicts).toBeGreaterThanOrEqual(500);
    expect(summary.counters.Conflicts).toBeLessThan(550);
  },
  60_000,
);
