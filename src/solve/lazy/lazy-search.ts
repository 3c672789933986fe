import { holds, type Assignment, type Verdict } from "../../backends/backend.js";
import { inputError } from "../../base/errors.js";
import { IntList } from "../../base/lists.js";
import type { Grounder } from "../../ground/grounder.js";
import type { Holds } from "../../ground/lazy/views.js";
import { translated } from "../../translate/completion.js";
import { Origin } from "../../translate/theory.js";
import { Search } from "../search.js";
import { LazyTest } from "./lazy-test.js";

/** In the units of `LazyTest`. Search that is hard without a constraint may be easy with it. */
const COST_OF_CONFLICT = 50;

/**
 * Also tests each candidate against the constraints that the grounder has left out. Their instances go straight into
 * the theory, since they define nothing.
 */
export class LazySearch extends Search {
  private readonly lazyTests: LazyTest[] = [];
  /** Those that are not ground. */
  private open: LazyTest[] = [];
  private rejected: Assignment | undefined;
  private readonly clause = new IntList();
  private readonly counts = { "Lazy rounds": 0, "Lazy instances": 0, "Ground after all": 0 };

  constructor(
    private readonly grounder: Grounder,
    ...rest: ConstructorParameters<typeof Search>
  ) {
    super(...rest);
    this.takeInConstraints();
  }

  override get needsNoTest(): boolean {
    return super.needsNoTest && this.open.length === 0;
  }

  override grow(): boolean {
    if (!super.grow()) return false;
    this.takeInConstraints();
    return true;
  }

  override next(assumptions: readonly number[], budget?: number): Promise<Verdict> {
    // The reader's promise leads back here.
    if (this.open.length === 0 || this.reader) return super.next(assumptions, budget);
    return this.testCandidates(assumptions, budget);
  }

  override statistics(): Record<string, number> {
    return { ...super.statistics(), ...(this.lazyTests.length > 0 && this.counts) };
  }

  /** For each line with lazy constraints, the estimated number of their instances. */
  sizes(): Record<string, number> {
    const sizes: Record<string, number> = {};
    for (const { constraint } of this.lazyTests) {
      const label = `Lazy at ${constraint.place}`;
      sizes[label] = (sizes[label] ?? 0) + Math.round(constraint.size.instances);
    }
    return this.lazyTests.length === 0 ? sizes : { "Lazy constraints": this.lazyTests.length, ...sizes };
  }

  /** Where the back end's model violates a lazy constraint, whatever has been added of it. */
  violation(): string | undefined {
    const holds = this.truthIn(this.backend.model());
    const violated = this.joining(() =>
      this.lazyTests.find(({ constraint }) => !constraint.instances(constraint.undecided, holds, () => false)),
    );
    return violated && `it violates the constraint at ${violated.constraint.place}`;
  }

  private takeInConstraints(): void {
    const { lazy, runtime } = this.grounder;
    for (const constraint of lazy.slice(this.lazyTests.length)) {
      const test = new LazyTest(constraint, (body, size) => this.forbid(body, size), runtime.laziness!.givesUp);
      this.lazyTests.push(test);
      this.open.push(test);
      for (const goal of constraint.undecided)
        this.backend.keep?.(constraint.literalsOf(goal).map((literal) => translated(this.literalOf, literal)));
    }
  }

  private async testCandidates(assumptions: readonly number[], budget = Infinity): Promise<Verdict> {
    const { backend } = this;
    for (let left = budget; left > 0;) {
      this.groundCostly();
      const allowance = this.open.reduce((least, test) => Math.min(least, test.allowance), Infinity);
      const turn = backend.effort ? Math.min(left, Math.max(1, Math.ceil(allowance / COST_OF_CONFLICT))) : left;
      const before = backend.effort?.() ?? 0;
      const verdict = await super.next(assumptions, turn);
      const effort = (backend.effort?.() ?? 0) - before;
      for (const test of this.open) test.charge(COST_OF_CONFLICT * Math.max(effort, 1));
      if (verdict === "unsatisfiable" || (verdict === "satisfiable" && this.accepts())) return verdict;
      if (verdict === "unknown" && turn === left) break;
      left -= Math.max(effort, 1);
    }
    return "unknown";
  }

  private accepts(): boolean {
    const model = this.backend.model();
    const [holds, held] = [this.truthIn(model), this.truthIn(this.rejected ?? model)];
    const lasts: Holds = (literal) => holds(literal) && held(literal);
    if (this.joining(() => this.open.filter((test) => !test.accepts(holds, lasts))).length === 0) return true;
    this.rejected = model.slice();
    this.counts["Lazy rounds"]++;
    return false;
  }

  private groundCostly(): void {
    for (const test of this.open) {
      if (test.allowance > 0) continue;
      this.joining(() => test.ground());
      this.counts["Ground after all"]++;
    }
    this.open = this.open.filter((test) => !test.isGround);
  }

  private truthIn(model: Assignment): Holds {
    const { literalOf } = this;
    return (literal) => holds(model, translated(literalOf, literal));
  }

  /** Reports the faults that the joins meet. Their instances outlast the query that has found them. */
  private joining<T>(work: () => T): T {
    const done: [T] | undefined = this.grounder.reporting(() => [this.backend.theory.from(Origin.LazyInstance, work)]);
    // A fault is reported only once, but a session may be asked again.
    if (!done)
      throw inputError(
        "incompatible",
        "a constraint has the error that an earlier query met",
        "correct it, in a new session",
      );
    return done[0];
  }

  private forbid(body: Int32Array, size: number): void {
    const { clause, literalOf } = this;
    clause.length = 0;
    for (let i = 0; i < size; i++) clause.push(-translated(literalOf, body[i]));
    this.backend.theory.clause(clause.data, size);
    this.counts["Lazy instances"]++;
  }
}
