import type { Assignment, Backend, Scope, Verdict } from "../backends/backend.js";
import type { CoreBackend } from "../backends/core/core.js";
import type { Control } from "../base/control.js";
import { MemoryError } from "../base/errors.js";
import { undefinedExternals } from "../program/dependencies.js";
import type { ExternalValue, GroundProgram, Literal } from "../program/ground-program.js";
import { translated } from "../translate/completion.js";
import type { LoopGraph } from "../translate/loop-graph.js";
import type { Theory } from "../translate/theory.js";
import type { Search } from "./search.js";
import type { SolveSettings } from "./settings.js";
import { coreBackend, Run, type AnswerReader } from "./solve.js";

/**
 * Lets a task run as if the assumptions were facts. What it adds is guarded by a variable that is false afterwards,
 * so lemmas outlast it. It has no `keep`, so that no variable is eliminated which a later task might use.
 */
class AssumingBackend implements Backend {
  readonly theory: Theory;
  private given: number[] = [];

  constructor(private readonly inner: CoreBackend) {
    this.theory = inner.theory;
  }

  async assuming(assumptions: readonly number[], task: () => Promise<void>): Promise<void> {
    this.given = [this.theory.openScope(), ...assumptions];
    try {
      await task();
    } finally {
      this.theory.closeScope();
    }
  }

  solve(assumptions: readonly number[], conflictBudget?: number): Promise<Verdict> {
    return this.inner.solve(assumptions.length > 0 ? [...this.given, ...assumptions] : this.given, conflictBudget);
  }

  core(): number[] {
    const given = new Set(this.given);
    return this.inner.core().filter((literal) => !given.has(literal));
  }

  readonly model = (): Assignment => this.inner.model();
  readonly excludeModel = (scope: Scope): void => this.inner.excludeModel(scope);
  readonly isOnlyModel = (): boolean => this.inner.isOnlyModel();
  readonly watchLoops = (graph: LoopGraph): void => this.inner.watchLoops(graph);
  readonly hint: Backend["hint"] = (...args) => this.inner.hint(...args);
  readonly statistics = (): Record<string, number> => this.inner.statistics();
  readonly dispose = (): void => this.inner.dispose();
}

/** One ground program, solved many times under assumptions and values for its external atoms. */
export class Session {
  /** The external atoms, with the values that the program declares. */
  readonly externals: ReadonlyMap<number, ExternalValue>;
  private solver: { search: Search; backend: AssumingBackend } | undefined;

  constructor(
    private readonly program: GroundProgram,
    private readonly control: Control,
  ) {
    this.externals = undefinedExternals(program);
    for (const atom of this.externals.keys()) program.externals.set(atom, "free");
  }

  /** Of all runs so far. */
  counters(): Record<string, number> {
    return this.solver?.backend.statistics() ?? {};
  }

  /** The first run's seed and tuning hold for all. */
  newRun(settings: SolveSettings): Run {
    return new Run({ program: this.program }, settings, this.control);
  }

  async solve(
    run: Run,
    assumed: readonly Literal[],
    values: ReadonlyMap<number, ExternalValue>,
    onAnswer: AnswerReader,
  ): Promise<void> {
    const inputs = [...new Map([...this.externals, ...values])].flatMap(([atom, value]) =>
      value === "free" ? [] : value === "true" ? atom : -atom,
    );
    try {
      if (!this.solver) {
        const backend = new AssumingBackend(coreBackend(run.settings, this.control));
        this.solver = { backend, search: run.translated(backend) };
      }
      const { search, backend } = this.solver;
      const literals = [...inputs, ...assumed].map((literal) => translated(search.translation.literalOf, literal));
      search.reader = undefined;
      await backend.assuming(literals, () => run.solveOn(search, onAnswer));
    } catch (error) {
      // The lemmas are most of what it holds, and the core may have stopped half-way.
      if (error instanceof MemoryError) this.solver = undefined;
      throw error;
    }
  }
}
