/** `Control.statistics`: those of clasp's figures that have a meaning here. */
import type { GroundProgram } from "../../program/ground-program.js";
import type { Summary } from "../../solve/summary.js";

const NO_TOTALS = { enumerated: 0, optimal: 0, choices: 0, conflicts: 0, restarts: 0, total: 0, solve: 0 };
type Totals = typeof NO_TOTALS;

export class Statistics {
  /** As they were when the last call began. */
  private before: Totals = NO_TOTALS;
  private readonly bodies = new Set<string>();
  private readonly rules = { rules_normal: 0, rules_choice: 0, disjunctions: 0 };
  private rulesRead = 0;

  constructor(
    private readonly program: GroundProgram,
    private readonly summary: Summary,
  ) {}

  /** Pre: the summary still has the call before. */
  beginCall(): void {
    this.before = this.totals();
  }

  figures(threads: number): object {
    const { calls, optimisation, lowerBound = [], exhausted, satisfiable, seconds } = this.summary;
    const totals = this.totals();
    const ofCall = Object.entries(totals).map(([name, total]) => [name, total - this.before[name as keyof Totals]]);
    const { models, times, solving } = grouped(Object.fromEntries(ofCall) as Totals);
    const summary = {
      call: calls - 1,
      result: satisfiable ? 1 : exhausted ? 2 : 0,
      exhausted: +exhausted,
      costs: optimisation?.costs ?? [],
      lower: lowerBound,
      concurrency: threads,
      models,
      times: { ...times, sat: seconds.firstAnswer, unsat: seconds.afterLastAnswer },
    };
    return { summary, problem: { lp: this.ofProgram(), generator: this.ofTheory() }, solving, accu: grouped(totals) };
  }

  private totals(): Totals {
    const { answers, optimisation, counters, seconds } = this.summary;
    const { Choices: choices = 0, Conflicts: conflicts = 0, Restarts: restarts = 0 } = counters;
    const optimal = this.before.optimal + (optimisation?.optimalAnswers ?? 0);
    const total = seconds.ground + seconds.translate + seconds.search;
    return { enumerated: answers, optimal, choices, conflicts, restarts, total, solve: seconds.search };
  }

  private ofProgram(): object {
    const { program, bodies, rules } = this;
    for (; this.rulesRead < program.ruleCount; this.rulesRead++) {
      const rule = this.rulesRead;
      const weights = program.weightStart(rule) === 0 ? "" : ` ${program.weightsOf(rule)} ${program.bound(rule)}`;
      bodies.add(`${weights ? program.bodyOf(rule) : program.bodyOf(rule).toSorted()}${weights}`);
      rules[program.isChoice(rule) ? "rules_choice" : "rules_normal"]++;
      if (!program.isChoice(rule) && program.headOf(rule).length > 1) rules.disjunctions++;
    }
    return {
      // One atom only stands for falsity.
      atoms: program.atomCount - 1,
      bodies: bodies.size,
      rules: program.ruleCount,
      ...rules,
      rules_minimize: program.objectives.size,
      sccs: this.summary.sizes["Cyclic components"] ?? 0,
    };
  }

  private ofTheory(): object {
    const { sizes, calls } = this.summary;
    const { Variables = 0, Clauses = 0, Conjunctions = 0, "PB constraints": sums = 0 } = sizes;
    // One variable stands for truth, and one guards each call.
    return { vars: Math.max(0, Variables - 1 - calls), constraints: Clauses + Conjunctions + sums };
  }
}

function grouped(totals: Totals): Record<"models" | "times" | "solving", object> {
  const { enumerated, optimal, total, solve, choices, conflicts, restarts } = totals;
  return {
    models: { enumerated, optimal },
    times: { total, solve },
    solving: { solvers: { choices, conflicts, restarts } },
  };
}
