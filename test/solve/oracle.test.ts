import fc from "fast-check";
import { describe, expect, it, vi } from "vitest";
import { programText } from "../../benchmarks/families.js";
import { qbf } from "../../benchmarks/generators.js";
import { UNLIMITED } from "../../src/base/control.js";
import { valueOf, wellFoundedModel } from "../../src/program/deduction.js";
import { ENGINES, fixed, portfolio, withinSlices } from "../support/engines.js";
import { load } from "../support/ground.js";
import { needProgram } from "../support/processes/installed.js";
import { withLazyConstraints } from "../support/lazy.js";
import { compareCosts, costsIn, isTrueIn, shownIn, stableModels, toGround, type Program } from "../support/oracle.js";
import { randomProgram, runs } from "../support/random-program.js";
import { solveLoaded } from "../support/solve.js";

vi.mock("../../src/platform/search-thread.js", () => import("../support/inline-thread.js"));

const solve = (program: Program, { lazy, ...settings }) =>
  solveLoaded(
    lazy ? withLazyConstraints(program, lazy.givesUp) : { program: toGround(program) },
    settings,
    withinSlices(1e6),
  );
const sorted = (sets: string[][]) => sets.map((atoms) => atoms.join(" ")).sort();
const anyProgram = fc.oneof(randomProgram(false), randomProgram(true));

function optima(program: Program) {
  const models = stableModels(program);
  const [best] = models.map((model) => costsIn(program, model)).sort(compareCosts);
  return { best, models: models.filter((model) => compareCosts(costsIn(program, model), best) === 0) };
}

const LAZY_ENGINES = ENGINES.map(({ name, engine, count, needs }) => ({
  name: `${name}, with lazy constraints`,
  engine: fc.tuple(engine, fc.boolean()).map(([settings, givesUp]) => ({ ...settings, lazy: { givesUp } })),
  count: Math.ceil(count / 8),
  needs,
}));

describe.each([...ENGINES, ...LAZY_ENGINES])("$name", { timeout: 3_600_000 }, ({ engine, count, needs }) => {
  function property(title: string, programs, extra, check: (program: Program, settings, extra) => Promise<void>) {
    it(title, (context) => {
      if (needs) needProgram(context, needs);
      // Verification would hide nothing, but the solver must be right without it.
      const settings = fc.tuple(engine, fc.boolean()).map(([chosen, verify]) => ({ ...chosen, verify }));
      return fc.assert(fc.asyncProperty(programs, settings, extra, check), runs(count));
    });
  }

  async function enumerates(program: Program, settings) {
    const { answers, summary } = await solve(program, { ...settings, answers: 0, optMode: "ignore" });
    const expected = stableModels(program).map((model) => shownIn(program, model));
    expect(sorted(answers.map(({ atoms }) => atoms))).toEqual(sorted(expected));
    expect(summary.exhausted).toBe(true);
  }

  property("finds just the answer sets of normal programs", randomProgram(false), fixed(0), enumerates);
  property("finds just the answer sets of disjunctive programs", randomProgram(true), fixed(0), enumerates);

  property(
    "stops at the number asked for",
    anyProgram,
    fc.integer({ min: 1, max: 3 }),
    async (program, settings, wanted) => {
      const { answers, summary } = await solve(program, { ...settings, answers: wanted, optMode: "ignore" });
      const expected = stableModels(program).map((model) => shownIn(program, model));
      expect(answers.length).toBe(Math.min(wanted, expected.length));
      for (const { atoms } of answers) expect(expected).toContainEqual(atoms);
      if (expected.length !== wanted) expect(summary.exhausted).toBe(expected.length < wanted);
    },
  );

  const wanted = fc.constantFrom(0, 0, 7, 20, 33);

  property(
    "counts without reporting",
    anyProgram,
    fc.tuple(wanted, fc.boolean()),
    async (given, settings, [answers, optimises]) => {
      const atoms = Math.min(given.atoms + 3, 11);
      const free = Array.from({ length: atoms - given.atoms }, (_, i) => given.atoms + 1 + i);
      const program = { ...given, atoms, rules: [...given.rules, { choice: true, head: free, body: [] }] };
      const { summary } = await solve(program, {
        ...settings,
        answers,
        countsOnly: true,
        optMode: optimises ? "optN" : "ignore",
      });
      const { length } = optimises ? optima(program).models : stableModels(program);
      expect(optimises ? summary.optimisation!.optimalAnswers : summary.answers).toBe(
        Math.min(length, answers || length),
      );
    },
  );

  property("projects", anyProgram, fixed(0), async (program, settings) => {
    const { answers } = await solve(program, { ...settings, answers: 0, optMode: "ignore", project: "show" });
    const expected = new Set(sorted(stableModels(program).map((model) => shownIn(program, model))));
    expect(sorted(answers.map(({ atoms }) => atoms))).toEqual([...expected]);
  });

  const strategy = fc.constantFrom("auto", "bb", "usc");

  property("improves its answers up to an optimum", anyProgram, strategy, async (program, settings, optStrategy) => {
    const { answers, summary } = await solve(program, { ...settings, optStrategy });
    const { best } = optima(program);
    const possible = stableModels(program).map((model) => [shownIn(program, model), costsIn(program, model)]);
    expect(summary.result).toBe(best ? "OPTIMUM FOUND" : "UNSATISFIABLE");
    expect(answers.at(-1)?.costs).toEqual(best);
    if (best) expect(summary.optimisation!.lowerBound).toEqual(best);
    for (const [i, { atoms, costs }] of answers.entries()) {
      expect(possible).toContainEqual([atoms, costs]);
      if (i > 0) expect(compareCosts(costs!, answers[i - 1].costs!)).toBeLessThan(0);
    }
  });

  property("finds all optima", anyProgram, strategy, async (program, settings, optStrategy) => {
    const { answers } = await solve(program, { ...settings, optStrategy, optMode: "optN" });
    const found = answers.slice(answers.findLastIndex(({ number }) => number === 1)).map(({ atoms }) => atoms);
    expect(sorted(found)).toEqual(sorted(optima(program).models.map((model) => shownIn(program, model))));
  });

  const bounds = fc.array(fc.integer({ min: -4, max: 8 }), { maxLength: 3 });

  property("finds all answers within a bound", anyProgram, bounds, async (program, settings, optBound) => {
    const { answers } = await solve(program, { ...settings, optBound, optMode: "enum", answers: 0 });
    const within = stableModels(program).filter((model) => compareCosts(costsIn(program, model), optBound) <= 0);
    expect(sorted(answers.map(({ atoms }) => atoms))).toEqual(sorted(within.map((model) => shownIn(program, model))));
  });

  const reasoning = fc.record({
    enumMode: fc.constantFrom("brave", "cautious"),
    consequenceStrategy: fc.constantFrom("over", "under", "mixed"),
    optMode: fc.constantFrom("ignore", "ignore", "optN"),
  });

  property("finds brave and cautious consequences", anyProgram, reasoning, async (program, settings, mode) => {
    const { answers, summary } = await solve(program, { ...settings, ...mode });
    const models = mode.optMode === "ignore" ? stableModels(program) : optima(program).models;
    const sets = models.map((model) => shownIn(program, model));
    const brave = [...new Set(sets.flat())].sort();
    const expected = brave.filter((atom) => mode.enumMode === "brave" || sets.every((set) => set.includes(atom)));
    expect(summary.exhausted).toBe(true);
    expect(answers.at(-1)?.atoms).toEqual(models.length > 0 ? expected : undefined);
    expect(summary.consequences?.atoms("proven").sort()).toEqual(models.length > 0 ? expected : undefined);
  });
});

it("needs far fewer loop formulas in a head cycle when they absorb false atoms", async () => {
  const text = programText({ encodings: ["qbf"], generator: qbf(12, 12, 90) }, 2);
  const [without, absorbing] = await Promise.all(
    [0, 1].map(async (absorbFalse) => (await solveLoaded(load(text), { tuning: { absorbFalse } })).summary),
  );
  expect(absorbing.result).toBe(without.result);
  expect(10 * absorbing.counters["Loop formulas"]).toBeLessThan(without.counters["Loop formulas"]);
});

it("lets the members of a portfolio answer questions", async () => {
  let answered = 0;
  for (const [program, settings] of fc.sample(fc.tuple(anyProgram, portfolio), { numRuns: 100, seed: 1 })) {
    answered += (await solve(program, settings)).summary.counters["Thread answers"];
  }
  expect(answered).toBeGreaterThan(10);
});

it("lets the leader of a portfolio retrace an answer while more arrive", async () => {
  const settings = { threads: 2, answers: 3, tuning: { slice: 10, firstRound: 20, patience: 0 } };
  expect((await solveLoaded(load("{ a(1..300) }."), settings, withinSlices(20_000))).answers).toHaveLength(3);
});

describe("the well-founded model", { timeout: 3_600_000 }, () => {
  /** Van Gelder's alternating fixpoint. Choices and disjunctions derive atoms in the upper estimate only. */
  function alternatingFixpoint({ rules }: Program) {
    const leastModel = (assumed: number, upper: boolean) => {
      for (let derived = 0, before = -1; ; before = derived) {
        for (const { choice, head, body, weights, bound } of rules) {
          const terms = body.map((literal, i) =>
            isTrueIn(literal > 0 ? derived : assumed, literal) ? (weights?.[i] ?? 1) : 0,
          );
          const fires = terms.reduce((a, b) => a + b, 0) >= (bound ?? body.length);
          if (fires && (upper || (!choice && head.length === 1))) for (const atom of head) derived |= 1 << atom;
        }
        if (derived === before) return derived;
      }
    };
    for (let lower = 0; ;) {
      const upper = leastModel(lower, true);
      const next = leastModel(upper, false);
      if (next === lower) return { lower, upper };
      lower = next;
    }
  }

  it("is the alternating fixpoint", () =>
    fc.assert(
      fc.property(anyProgram, (given) => {
        const program = { ...given, externals: [] };
        const values = wellFoundedModel(toGround(program), UNLIMITED);
        const { lower, upper } = alternatingFixpoint(program);
        for (let atom = 1; atom <= program.atoms; atom++) {
          expect(valueOf(values, atom)).toBe(isTrueIn(lower, atom) ? 1 : isTrueIn(upper, atom) ? 0 : -1);
        }
      }),
      runs(2000),
    ));
});
