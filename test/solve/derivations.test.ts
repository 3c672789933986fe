import fc from "fast-check";
import { describe, expect, it, vi } from "vitest";
import { Random } from "../../src/backends/random.js";
import { plantedProgram } from "../support/derivations-planted.js";
import { solveWatched } from "../support/derivations.js";
import { load } from "../support/ground.js";
import { toGround } from "../support/oracle.js";
import { randomTuning, runs } from "../support/random-program.js";

vi.mock("../../src/platform/search-thread.js", () => import("../support/inline-thread.js"));

const TECHNIQUES = [
  ...["loop formulas", "the bound on the cost", "hardening", "unsatisfiable cores", "consequences", "another thread"],
  ...["unfounded sets", "matchings", "clause learning", "learning from a rejected model", "vivification"],
  ...["cutting planes", "simplification", "probing", "equivalences", "groups", "elimination"],
  ...["the relaxation's rows", "cuts", "dual bounds", "branch and bound"],
];

/** Short rounds bring in every technique within a few ticks. */
function randomSettings(random: Random, anyTuning, isPacking: boolean) {
  const pick = (...choices) => choices[random.below(choices.length)];
  const learning = { reduceConflicts: 10, cutShare: 2000, cutPercent: 0, shareGlue: 100, lubyUnit: 1, mode: 2 };
  const relaxing = {
    linearShare: 100_000,
    relaxTerms: 4,
    relaxPercent: 200,
    excursionPercent: pick(0, 0, 10),
    cutRounds: pick(0, 1, 50),
  };
  const tuning = isPacking ? relaxing : pick(anyTuning, anyTuning, learning, relaxing);
  return {
    seed: random.below(100),
    tuning: { ...tuning, slice: 300, firstRound: 200 + random.below(3000), patience: 0 },
    threads: random.below(6) ? 1 : 2,
    check: pick("partial", "partial", "model"),
    optStrategy: isPacking ? "bb" : pick("auto", "bb", "usc"),
    verify: false,
  };
}

function randomTask(random: Random, hasCosts: boolean) {
  const consequences = { enumMode: random.below(2) ? "brave" : "cautious", consequenceStrategy: "under", answers: 20 };
  const tasks = [{ answers: 0 }, { answers: 0 }, { optMode: "optN", answers: 5 }];
  return random.below(hasCosts ? 8 : 2) === 0 ? consequences : hasCosts ? tasks[random.below(3)] : { answers: 20 };
}

describe("what the core derives", { timeout: 36_000_000 }, () => {
  it("spares a planted answer set, and the best of another search", async () => {
    const { numRuns, seed } = runs(60);
    const tunings = fc.sample(randomTuning(), { numRuns: 50, seed });
    const seen = new Set<string>();
    for (let run = 0; run < numRuns; run++) {
      const random = new Random(seed * 1_000_000 + run);
      const isPacking = run % 5 === 0;
      const atoms = isPacking ? 100 : Math.round(100 * 50 ** ((random.below(1001) / 1000) ** 4));
      const { program, planted } = plantedProgram(random, atoms, isPacking);
      const known = [planted];
      for (const isSession of [false, random.below(3) === 0]) {
        const settings = randomSettings(random, tunings[random.below(50)], isPacking);
        const assumed = () => [1 + random.below(atoms)].map((atom) => (planted.truth[atom] ? atom : -atom));
        const questions = (isSession ? [assumed(), []] : [undefined]).map((assumptions) => ({
          settings: { ...settings, ...randomTask(random, program.costs.length > 0) },
          assumptions,
        }));
        const { last, counts } = await solveWatched(
          { program: toGround(program) },
          known,
          questions,
          isPacking ? 150_000 : 50_000 + 40 * atoms,
        ).catch((cause) => Promise.reject(new Error(`run ${run}: ${cause.message}`, { cause })));
        if (last) known.push(last);
        for (const label of counts.keys()) seen.add(label);
      }
    }
    expect(TECHNIQUES.filter((label) => !seen.has(label))).toEqual([]);
  });

  it("names what excludes a set that is no answer set", async () => {
    const { program } = load(`{ on(1..99) }. in(1) :- on(1), not on(2). in(50) :- on(3), not on(4).
      in(X\\99+1) :- in(X), on(X). in(X) :- in(X\\99+1), on(X). :- not in(7).`);
    const everything = { truth: new Uint8Array(program.atomCount + 1).fill(1), costs: [] };
    const questions = [{ settings: { check: "model" }, assumptions: [...program.outputCondition.view()] }];
    await expect(solveWatched({ program }, [everything], questions, 1e6)).rejects.toThrow(
      /^loop formulas cut off an answer set/,
    );
  });
});
