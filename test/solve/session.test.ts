import fc from "fast-check";
import { describe, expect, it, vi } from "vitest";
import { GroundProgram } from "../../src/program/ground-program.js";
import { anyBackend } from "../../src/solve/any-backend.js";
import { Session } from "../../src/solve/session.js";
import { DEFAULT_SETTINGS } from "../../src/solve/settings.js";
import { Summary } from "../../src/solve/summary.js";
import { ENGINES, withinSlices } from "../support/engines.js";
import { needProgram } from "../support/processes/installed.js";
import { compareCosts, costsIn, isTrueIn, shownIn, stableModels, type Program } from "../support/oracle.js";
import { randomProgram, runs } from "../support/random-program.js";

vi.mock("../../src/platform/search-thread.js", () => import("../support/inline-thread.js"));

const VALUES = ["true", "false", "free"];
const ATOMS = 8;

const query = fc.record({
  assumed: fc.array(fc.constantFrom(1, 2, 3, -1, -2, -3), { maxLength: 2 }),
  values: fc.array(fc.constantFrom(...VALUES), { maxLength: 2 }),
  settings: fc.oneof(
    fc.record({
      optMode: fc.constant("ignore"),
      answers: fc.constantFrom(0, 0, 1, 2),
      project: fc.constantFrom(undefined, "show"),
    }),
    fc.record({
      optMode: fc.constantFrom("opt", "optN"),
      answers: fc.constant(0),
      optStrategy: fc.constantFrom("auto", "bb", "usc"),
    }),
    fc.record({ optMode: fc.constant("ignore"), enumMode: fc.constantFrom("brave", "cautious") }),
  ),
});

function expectRight(
  program: Program,
  models: number[],
  settings,
  answers: { atoms: string; costs: number[]; number: number }[],
) {
  const texts = (some: number[]) => some.map((model) => shownIn(program, model).join()).sort();
  const found = answers
    .slice(answers.findLastIndex(({ number }) => number === 1))
    .map(({ atoms }) => atoms)
    .sort();
  const [best] = models.map((model) => costsIn(program, model)).sort(compareCosts);
  const all = settings.project ? [...new Set(texts(models))] : texts(models);
  if (models.length === 0) expect(answers).toEqual([]);
  else if (settings.optMode === "opt" && best.length === 0) expect(all).toEqual(expect.arrayContaining(found));
  else if (settings.optMode === "opt") expect(answers.at(-1)!.costs).toEqual(best);
  else if (settings.optMode === "optN")
    expect(found).toEqual(texts(models.filter((model) => compareCosts(costsIn(program, model), best) === 0)));
  else if (settings.enumMode) {
    const sets = models.map((model) => shownIn(program, model));
    const atoms = [...new Set(sets.flat())].filter(
      (atom) => settings.enumMode === "brave" || sets.every((set) => set.includes(atom)),
    );
    expect(answers.at(-1)!.atoms).toBe(atoms.sort().join());
  } else if (settings.answers === 0) expect(found).toEqual(all);
  else expect([found.length, all]).toEqual([Math.min(settings.answers, all.length), expect.arrayContaining(found)]);
}

const step = fc.record({
  /** Pairs of an atom and a value, or "release". */
  externals: fc.array(fc.tuple(fc.integer({ min: 1, max: 3 }), fc.constantFrom(...VALUES, "release")), {
    maxLength: 1,
  }),
  queries: fc.array(query, { maxLength: 2 }),
});

const history = fc.record({
  whole: fc.oneof(randomProgram(false, ATOMS), randomProgram(true, ATOMS)),
  steps: fc.array(step, { minLength: 1, maxLength: 4, size: "max" }),
  /** For atoms and statements, what picks their step and an external atom's first value. */
  dice: fc.array(fc.noBias(fc.nat(11)), { minLength: 32, maxLength: 32 }),
  /** "layered": each atom is defined in one step, and is external before. "acyclic": no loop spans steps either. */
  order: fc.constantFrom("acyclic", "acyclic", "layered", "any"),
  /** Constraints are added only when an answer violates them. */
  isLazy: fc.boolean(),
});

/** Gives a session a random program in steps, and keeps the oracle's copy of what it has so far. */
class Growth {
  readonly prefix: Program;
  readonly ground = new GroundProgram();
  private readonly atoms = new Map<number, number>();
  private step = 0;
  private withheld = [];

  constructor(private readonly history) {
    this.prefix = { atoms: history.whole.atoms, rules: [], costs: [], outputs: [], externals: [] };
  }

  /** Atoms are made when they are first mentioned. */
  literal(literal: number): number {
    const atom = Math.abs(literal);
    if (atom !== 0 && !this.atoms.has(atom)) {
      this.atoms.set(atom, this.ground.newAtom());
      if (this.history.order !== "any") this.declare(atom, VALUES[this.history.dice[atom + ATOMS] % 3]);
    }
    return atom && Math.sign(literal) * this.atoms.get(atom)!;
  }

  externals(): number[] {
    return [...this.atoms].filter(([, atom]) => this.isOpen(atom)).map(([atom]) => atom);
  }

  addStep(step: number): void {
    const { ground, prefix } = this;
    const { whole, steps, order } = this.history;
    this.step = step;
    for (const [i, given] of whole.rules.entries()) {
      const isFree = order === "any" || given.head.length === 0;
      if (!this.isNow(isFree ? i + ATOMS : given.head[0])) continue;
      const head = given.head.filter((atom) => isFree || this.isNow(atom));
      const body = given.body.map((each) =>
        order === "acyclic" && each > 0 && this.stepOf(each) > step ? -each : each,
      );
      prefix.rules.push({ ...given, head, body });
      const [groundHead, groundBody] = [head, body].map((list) => list.map((each) => this.literal(each)));
      const rule = { ...given, head: groundHead, body: groundBody };
      if (this.history.isLazy && head.length === 0 && !given.choice) this.withheld.push(rule);
      else this.addRule(rule);
    }
    for (const cost of whole.costs.filter((_, i) => this.isNow(i))) {
      prefix.costs.push(cost);
      ground.objective(cost.priority).literals.push(this.literal(cost.literal));
      ground.objective(cost.priority).weights.push(cost.weight);
    }
    for (const [name, condition] of whole.outputs.filter((_, i) => this.isNow(i + 1))) {
      prefix.outputs.push([name, condition]);
      ground.addOutput(name, this.literal(condition));
    }
    for (const [atom, value] of steps[step].externals) {
      const staysModular = this.isOpen(this.literal(atom)) && (value !== "release" || this.stepOf(atom) <= step);
      if (order !== "acyclic" || staysModular) this.declare(atom, value);
    }
  }

  /** States each violated constraint through a new atom. */
  readonly refine = (holds): void => {
    this.withheld = this.withheld.filter((rule) => {
      const sum = rule.body.reduce((total, each, i) => total + (holds(each) ? (rule.weights?.[i] ?? 1) : 0), 0);
      if (sum < (rule.bound ?? rule.body.length)) return true;
      const violated = this.ground.newAtom();
      this.addRule({ ...rule, head: [violated] });
      this.ground.addRule(false, [], [violated]);
      return false;
    });
  };

  private addRule({ choice, head, body, weights, bound }): void {
    if (weights) this.ground.addWeightRule(choice, head, bound, body, weights);
    else this.ground.addRule(choice, head, body);
  }

  private isOpen(atom: number): boolean {
    return this.ground.externals.has(atom) && !this.ground.hasRule(atom);
  }

  private stepOf(index: number): number {
    return this.history.dice[index] % this.history.steps.length;
  }

  private isNow(index: number): boolean {
    return this.stepOf(index) === this.step;
  }

  private declare(atom: number, value): void {
    this.prefix.externals.push([atom, value === "release" ? "false" : value]);
    if (value === "release") this.ground.externals.delete(this.literal(atom));
    else this.ground.externals.set(this.literal(atom), value);
  }
}

/** Gives the counters of all queries. */
async function expectEachPrefixRight(history, engine) {
  const growth = new Growth(history);
  const session = new Session({ program: growth.ground }, withinSlices(1e6), { makeBackend: anyBackend });
  const totals = { rebuilds: 0, threadAnswers: 0 };
  for (const [index, { queries }] of history.steps.entries()) {
    growth.addStep(index);
    for (const { assumed, values, settings } of queries) {
      const literals = assumed.map((literal) => growth.literal(literal));
      const given = growth
        .externals()
        .slice(0, values.length)
        .map((atom, i) => [atom, values[i]]);
      const [answers, summary] = [[], new Summary()];
      await session.solve({
        settings: { ...DEFAULT_SETTINGS, ...settings, ...engine },
        summary,
        onAnswer: (answer) => void answers.push({ ...answer, atoms: answer.atoms().sort().join() }),
        assumptions: () => literals,
        refine: history.isLazy ? growth.refine : undefined,
        values: new Map(given.map(([atom, value]) => [growth.literal(atom), value])),
      });
      const { prefix } = growth;
      const models = stableModels({ ...prefix, externals: [...prefix.externals, ...given] });
      const allowed = models.filter((model) => assumed.every((literal) => isTrueIn(model, literal)));
      expectRight(prefix, allowed, settings, answers);
      totals.rebuilds += summary.counters["Rebuilds (not modular)"] ?? 0;
      totals.threadAnswers += index > 0 ? (summary.counters["Thread answers"] ?? 0) : 0;
    }
  }
  session.dispose();
  return totals;
}

describe.each(ENGINES)("a session on $name", { timeout: 3_600_000 }, ({ name, engine, count, needs }) => {
  it("answers each query as if the program so far were solved afresh", async (context) => {
    if (needs) needProgram(context, needs);
    let [rebuilds, threadAnswers] = [0, 0];
    const check = async (history, settings, verify) => {
      const totals = await expectEachPrefixRight(history, { ...settings, verify });
      if (history.order === "acyclic") expect(totals.rebuilds).toBe(0);
      rebuilds += totals.rebuilds;
      threadAnswers += totals.threadAnswers;
    };
    await fc.assert(fc.asyncProperty(history, engine, fc.boolean(), check), runs(count));
    if (count >= 100) expect(rebuilds).toBeGreaterThan(0);
    if (name === "a portfolio") expect(threadAnswers).toBeGreaterThan(10);
  });
});
