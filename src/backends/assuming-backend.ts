import type { Theory } from "../translate/theory.js";
import type { Assignment, Backend, Scope, Verdict } from "./backend.js";

/**
 * Lets a task run as if the assumptions were facts. What it adds is guarded by a variable that is false afterwards,
 * so lemmas outlast it.
 */
export class AssumingBackend implements Backend {
  readonly theory: Theory;
  readonly skipModels: Backend["skipModels"];
  readonly isOnlyModel: Backend["isOnlyModel"];
  readonly watchLoops: Backend["watchLoops"];
  readonly hint: Backend["hint"];
  readonly prefer: Backend["prefer"];
  readonly keep: Backend["keep"];
  readonly pursue: Backend["pursue"];
  readonly aim: Backend["aim"];
  readonly plan: Backend["plan"];
  readonly failingSubsets: Backend["failingSubsets"];
  readonly effort: Backend["effort"];
  readonly reachable: Backend["reachable"];
  private given: number[] = [];

  constructor(private readonly inner: Backend) {
    this.theory = inner.theory;
    this.skipModels = inner.skipModels?.bind(inner);
    this.isOnlyModel = inner.isOnlyModel?.bind(inner);
    this.watchLoops = inner.watchLoops?.bind(inner);
    this.hint = inner.hint?.bind(inner);
    this.prefer = inner.prefer?.bind(inner);
    this.keep = inner.keep?.bind(inner);
    this.plan = inner.plan?.bind(inner);
    this.effort = inner.effort?.bind(inner);
    this.reachable = inner.reachable?.bind(inner);
    this.aim = inner.aim && ((objective, assumptions) => inner.aim!(objective, this.withGiven(assumptions)));
    this.failingSubsets =
      inner.failingSubsets && ((literals) => this.withoutGiven(inner.failingSubsets!(this.withGiven(literals))));
    this.pursue = inner.pursue && ((assumptions) => inner.pursue!(assumptions && this.withGiven(assumptions)));
  }

  async assuming(assumptions: readonly number[], task: () => Promise<void>): Promise<void> {
    // An interrupted task leaves its aim behind.
    this.aim?.(undefined, []);
    this.given = [this.theory.openScope(), ...assumptions];
    try {
      await task();
    } finally {
      this.inner.rest?.();
      this.theory.closeScope();
    }
  }

  solve(assumptions: readonly number[], budget?: number): Promise<Verdict> {
    return this.inner.solve(this.withGiven(assumptions), budget);
  }

  model(): Assignment {
    return this.inner.model();
  }

  failedAssumptions(): number[] {
    return this.withoutGiven([this.inner.failedAssumptions()])[0];
  }

  excludeModel(scope: Scope): void {
    this.inner.excludeModel(scope);
  }

  statistics(): Record<string, number> {
    return this.inner.statistics();
  }

  dispose(): void {
    this.inner.dispose();
  }

  private withoutGiven(sets: number[][]): number[][] {
    const given = new Set(this.given);
    return sets.map((set) => set.filter((literal) => !given.has(literal)));
  }

  private withGiven(assumptions: readonly number[]): readonly number[] {
    return assumptions.length > 0 ? [...this.given, ...assumptions] : this.given;
  }
}
