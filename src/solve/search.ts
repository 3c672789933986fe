import { holds, type Backend, type Verdict } from "../backends/backend.js";
import { CoreBackend } from "../backends/core/core.js";
import type { Control } from "../base/control.js";
import { IntList } from "../base/lists.js";
import { differencesOf } from "../program/differences.js";
import type { GroundProgram, Literal } from "../program/ground-program.js";
import { translated, translateProgram, type Translation } from "../translate/completion.js";
import { addComponentFormulas } from "../translate/loop-formula.js";
import { loopGraph } from "../translate/loop-graph.js";
import { headCycles } from "../translate/minimality-theory.js";
import { StepTranslator } from "../translate/steps.js";
import { Origin, TRUE } from "../translate/theory.js";
import { CandidateTests } from "./check/candidates.js";
import type { CarriedAtoms } from "./carried.js";
import { DifferenceConstraints } from "./difference/constraints.js";
import { applyHeuristics, DomainHeuristic } from "./heuristics.js";
import { usesCore, type SolveSettings } from "./settings.js";
import type { SolveLimit } from "./solve-limit.js";

/**
 * Sees each answer set before it counts, and may add constraints that it violates to the program, with any atoms
 * that only serve to state them. They stay for good.
 */
export type Refiner = (holds: (literal: Literal) => boolean) => void;

/** Finds answer sets: models of the completion that pass the tests which the program's loops call for. */
export class Search {
  /** The theory's literal for each atom; index 0 has TRUE, for the condition ALWAYS. */
  literalOf: Int32Array = new Int32Array(0);
  cyclicComponents = 0;
  /** While the reader of the answers is busy, search waits for this. */
  reader: Promise<void> | undefined;
  refine: Refiner | undefined;
  limit: SolveLimit | undefined;
  readonly domainHeuristic: DomainHeuristic | undefined;
  differences: DifferenceConstraints | undefined;
  private readonly steps: StepTranslator | undefined;
  private readonly tests: CandidateTests;
  private heuristicCount = 0;
  /** The distinct variables of the first `atoms` atoms. */
  private readonly listed = { atoms: 0, variables: new IntList(), seen: new Set([TRUE]) };

  /** With `carried`, the program may grow, and the theory leaves its external atoms free. */
  constructor(
    private readonly program: GroundProgram,
    readonly backend: Backend,
    private readonly settings: SolveSettings,
    control: Control,
    private readonly carried?: CarriedAtoms,
  ) {
    // The minimality test needs a complete engine, and is called far too often to start a process each time.
    this.tests = new CandidateTests(backend, () => new CoreBackend(usesCore(settings) ? settings.tuning : {}, control));
    this.domainHeuristic = settings.heuristic && new DomainHeuristic(program, backend, settings.domainDefault);
    this.steps = carried && new StepTranslator(program, backend.theory, control);
    const { theory } = backend;
    theory.from(Origin.Completion, () => this.takeIn(this.steps?.next() ?? translateProgram(program, theory, control)));
  }

  /** Whether each model that the back end finds is an answer set. */
  get needsNoTest(): boolean {
    return this.tests.isEmpty && !this.refine && !this.differences?.needsTest;
  }

  get mayGrow(): boolean {
    return this.steps !== undefined;
  }

  get testSeconds(): number {
    return this.tests.seconds;
  }

  /** Takes in what the program has gained. Returns false, and changes nothing, if that needs a new search. */
  grow(): boolean {
    // A later step can change how the numbers in &diff are read.
    if (this.differences && this.differences.graph !== differencesOf(this.program)) return false;
    if (!this.steps?.isModular()) return false;
    this.backend.theory.from(Origin.Completion, () => this.takeIn(this.steps!.next()));
    return true;
  }

  /** The variables of all atoms, which the back end keeps from here on. */
  atomVariables(): Int32Array {
    const { listed, literalOf } = this;
    const { variables, seen } = listed;
    const first = variables.length;
    for (; listed.atoms < literalOf.length; listed.atoms++) {
      const variable = Math.abs(literalOf[listed.atoms]);
      if (!seen.has(variable)) variables.push(variable);
      seen.add(variable);
    }
    this.backend.keep?.(variables.view().subarray(first));
    return variables.view();
  }

  /** As `Backend.solve`, for answer sets. */
  next(assumptions: readonly number[], conflictBudget?: number): Promise<Verdict> {
    const { reader } = this;
    this.reader = undefined;
    if (reader) return reader.then(() => this.next(assumptions, conflictBudget));
    if (!this.needsNoTest) return this.generateAndTest(assumptions, conflictBudget);
    return (this.limit ?? this.backend).solve(assumptions, conflictBudget);
  }

  statistics(): Record<string, number> {
    const counters = this.tests.statistics(this.backend.statistics());
    return this.differences ? { ...counters, Cycles: this.differences.cycles + (counters.Cycles ?? 0) } : counters;
  }

  private takeIn(translation: Translation): void {
    const { backend, steps } = this;
    const { heuristics } = this.program;
    const firstAtom = this.literalOf.length;
    const literalOf = (this.literalOf = (steps ?? translation).literalOf);
    if (steps)
      backend.keep?.(
        this.carried!.next(steps.mentioned)?.map((atom) => literalOf[atom]) ?? literalOf.subarray(firstAtom),
      );
    this.cyclicComponents += translation.count;
    if (this.domainHeuristic) this.domainHeuristic.takeIn(literalOf);
    else applyHeuristics(heuristics.slice(this.heuristicCount), literalOf, backend);
    this.heuristicCount = heuristics.length;
    this.takeInDifferences();
    if (translation.tight) return;
    backend.theory.from(Origin.LoopFormula, () => addComponentFormulas(translation, backend.theory));
    const cycles = headCycles(translation);
    if (this.settings.check !== "model" && backend.watchLoops) backend.watchLoops(loopGraph(translation, cycles));
    else this.tests.add(translation, cycles, !steps);
  }

  private takeInDifferences(): void {
    const { program, backend, settings } = this;
    const graph = differencesOf(program);
    if (!graph) return;
    const isWatched = usesCore(settings) && settings.check !== "model";
    this.differences ??= new DifferenceConstraints(graph, backend, isWatched);
    this.differences.takeIn(this.literalOf);
  }

  /** Liu 2006, Fig. 3.3: each rejected candidate adds the loop formulas that exclude it. */
  private async generateAndTest(assumptions: readonly number[], conflictBudget = Infinity): Promise<Verdict> {
    for (let rejected = 0; rejected < conflictBudget; rejected++) {
      const verdict = await (this.limit ?? this.backend).solve(assumptions, conflictBudget - rejected);
      if (verdict !== "satisfiable") return verdict;
      if (this.differences?.accepts() !== false && (await this.tests.accepts()) && !this.isRefined()) return verdict;
    }
    return "unknown";
  }

  private isRefined(): boolean {
    const { program, backend, literalOf } = this;
    const { ruleCount } = program;
    this.refine?.((literal) => holds(backend.model(), translated(literalOf, literal)));
    if (program.ruleCount === ruleCount) return false;
    if (!this.grow()) throw new Error("a refinement has redefined an atom");
    return true;
  }
}
