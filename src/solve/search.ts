import { holds, type Backend, type Verdict } from "../backends/backend.js";
import { CoreBackend } from "../backends/core/core.js";
import type { Control } from "../base/control.js";
import type { GroundProgram } from "../program/ground-program.js";
import { translateProgram, type Translation } from "../translate/completion.js";
import { addLoopFormula } from "../translate/loop-formula.js";
import { loopGraph } from "../translate/loop-graph.js";
import { headCycles } from "../translate/minimality-theory.js";
import { applyHeuristics } from "./heuristics.js";
import { MinimalityTest } from "./minimality.js";
import { usesCore, type SolveSettings } from "./settings.js";
import { StabilityTest } from "./stability.js";

/** Finds answer sets: models of the completion that pass the tests which the program's loops call for. */
export class Search {
  readonly translation: Translation;
  testSeconds = 0;
  /** While the reader of the answers is busy, search waits for this. */
  reader: Promise<void> | undefined;
  private candidates = 0;
  private loopFormulas = 0;
  private stability: StabilityTest | undefined;
  private minimality: MinimalityTest | undefined;

  constructor(
    program: GroundProgram,
    readonly backend: Backend,
    settings: SolveSettings,
    control: Control,
  ) {
    const translation = (this.translation = translateProgram(program, backend.theory, control));
    applyHeuristics(program, translation.literalOf, backend);
    if (translation.tight) return;
    const cycles = headCycles(translation);
    if (settings.check !== "model" && backend.watchLoops) {
      backend.watchLoops(loopGraph(translation, cycles));
      return;
    }
    this.stability = new StabilityTest(translation);
    backend.keep?.(translation.literalOf);
    backend.keep?.(translation.bodyLiteralOf);
    if (cycles.size === 0) return;
    // The test needs a complete engine, and is called far too often to start a process each time.
    const tester = new CoreBackend(usesCore(settings) ? settings.tuning : {}, control);
    this.minimality = new MinimalityTest(translation, cycles, tester);
  }

  /** Whether each model that the back end finds is an answer set. */
  get needsNoTest(): boolean {
    return !this.stability;
  }

  /** As `Backend.solve`, for answer sets. */
  next(assumptions: readonly number[], conflictBudget?: number): Promise<Verdict> {
    const { reader } = this;
    this.reader = undefined;
    if (reader) return reader.then(() => this.next(assumptions, conflictBudget));
    if (this.stability) return this.generateAndTest(assumptions, conflictBudget);
    return this.backend.solve(assumptions, conflictBudget);
  }

  /** Liu 2006, Fig. 3.3: each rejected candidate adds the loop formulas that exclude it. */
  private async generateAndTest(assumptions: readonly number[], conflictBudget = Infinity): Promise<Verdict> {
    const { backend } = this;
    for (let rejected = 0; rejected < conflictBudget; rejected++) {
      const verdict = await backend.solve(assumptions, conflictBudget - rejected);
      if (verdict !== "satisfiable") return verdict;
      const started = performance.now();
      const candidate = backend.model();
      const isTrue = (literal: number): boolean => holds(candidate, literal);
      let loops = this.stability?.terminatingLoops(isTrue) ?? [];
      if (loops.length === 0 && this.minimality) loops = await this.minimality.unfoundedSets(candidate);
      for (const loop of loops) addLoopFormula(this.translation, loop, isTrue, backend.theory);
      this.candidates++;
      this.loopFormulas += loops.length;
      this.testSeconds += (performance.now() - started) / 1000;
      if (loops.length === 0) return verdict;
    }
    return "unknown";
  }

  statistics(): Record<string, number> {
    const counters = this.backend.statistics();
    return {
      ...counters,
      "Candidates tested": this.candidates + (counters["Candidates tested"] ?? 0),
      "Loop formulas": this.loopFormulas + (counters["Loop formulas"] ?? 0),
      ...(this.minimality && {
        "Minimality tests": this.minimality.tests,
        "Tester conflicts": this.minimality.tester.statistics().Conflicts,
      }),
    };
  }
}
