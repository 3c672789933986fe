import type { Control } from "../../base/control.js";
import type { LoopGraph } from "../../translate/loop-graph.js";
import { Theory, type WeightedSum } from "../../translate/theory.js";
import type { Assignment, Backend, Gaps, Plan, Scope, Verdict } from "../backend.js";
import { CoreModule, NO_LIMIT, Status, type Derived, type Tuning } from "./module.js";

/** Reading the clock would cost as much as a call that finds the next model at once. */
const CALLS_PER_PAUSE = 16;
/** A call counts once more for this many variables, which its model, bound or assumptions may all hold. */
const VARIABLES_PER_CALL = 4096;
/** Search by the relaxation has few conflicts, so under an aim this many ticks count as one. */
const TICKS_PER_EFFORT = 1000;
/** One call on a theory of this many integers may overrun a limit. */
const LARGE_THEORY = 2 ** 20;
/** So may a slice of search on one this many times larger, since simplification cannot pause. */
const SLICE_DISCOUNT = 16;

export function sameList(a: ArrayLike<number>, b: ArrayLike<number>): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

/** The conflict-driven SAT/PB solver of wasm/core. */
export class CoreBackend implements Backend {
  readonly theory = new Theory(() => this.flush());
  protected readonly wasm = new CoreModule();
  private assumptions: readonly number[] = [];
  private variablesSent = 0;
  private integersSent = 0;
  private callsUntilPause = 0;
  private isAiming = false;
  private modelView: Assignment = new Uint8Array(0);

  constructor(
    tuning: Tuning,
    protected readonly control: Control,
  ) {
    this.wasm.tune(tuning);
    control.meter?.("search", () => (this.wasm.exports.heapEnd() >>> 0) + 4 * this.theory.records.length);
  }

  /** Call before anything is solved. Search goes the same way with a listener as without. */
  listenToDerivations(listener: (derived: Derived) => void): void {
    this.wasm.listen(listener);
  }

  async solve(assumptions: readonly number[], budget = Infinity): Promise<Verdict> {
    const { exports } = this.wasm;
    this.flush();
    if (!sameList(assumptions, this.assumptions)) {
      this.assumptions = [...assumptions];
      this.wasm.withList(exports.assume, assumptions);
    }
    const limit = budget === Infinity ? Infinity : this.effort() + budget;
    this.callsUntilPause -= 1 + this.variablesSent / VARIABLES_PER_CALL;
    if (this.callsUntilPause < 0) {
      this.callsUntilPause = CALLS_PER_PAUSE;
      await this.control.pause(this.describe);
    }
    for (;;) {
      const left = limit === Infinity ? NO_LIMIT : Math.ceil(limit - this.effort());
      if (left <= 0) return "unknown";
      // A slice takes a few milliseconds. Between slices the engine swaps in optimised code.
      const status = this.withinLimits(this.integersSent / SLICE_DISCOUNT, () =>
        this.isAiming ? exports.search(NO_LIMIT, left * TICKS_PER_EFFORT) : exports.search(left, NO_LIMIT),
      );
      if (status !== Status.Paused) return status === Status.Satisfiable ? "satisfiable" : "unsatisfiable";
      await this.control.pause(this.describe);
      if (!this.goesOn(budget)) return "unknown";
    }
  }

  effort(): number {
    return this.isAiming ? this.wasm.exports.ticks() / TICKS_PER_EFFORT : this.wasm.conflicts();
  }

  model(): Assignment {
    // The view is emptied when the memory grows.
    if (this.modelView.length !== this.variablesSent + 1) {
      this.modelView = this.wasm.bytes(this.wasm.exports.model(), this.variablesSent + 1);
    }
    return this.modelView;
  }

  failedAssumptions(): number[] {
    return this.wasm.failedAssumptions();
  }

  failingSubsets(literals: readonly number[]): number[][] {
    const { wasm } = this;
    this.flush();
    const subsets: number[][] = [[]];
    for (const literal of wasm.ask(() => wasm.withList(wasm.exports.failingSubsets, literals))) {
      if (literal === 0) subsets.push([]);
      else subsets[subsets.length - 1].push(literal);
    }
    return subsets.slice(0, -1);
  }

  excludeModel({ variables, determinesAll }: Scope): void {
    if (determinesAll) this.wasm.exports.excludeModel();
    else this.wasm.withList(this.wasm.exports.excludeProjection, variables);
  }

  skipModels(count: number): number {
    return this.wasm.exports.skipModels(count);
  }

  isOnlyModel(): boolean {
    return this.wasm.exports.isLastModel() === 1;
  }

  watchLoops({ integers, weights, tester }: LoopGraph): void {
    this.flush();
    this.withinLimits(integers.length, () => this.wasm.withArrays([integers, weights], this.wasm.exports.watchLoops));
    if (!tester) return;
    const { theory, copies, kept } = tester;
    const { exports } = this.wasm;
    this.wasm.withArrays([copies, kept, theory.records.view(), theory.weights.view()], (...at) => {
      exports.checkMinimality(at[0], copies.length, at[1], kept.length);
      exports.addTesterTheory(theory.variableCount, at[2], theory.records.length, at[3]);
    });
  }

  hint(literal: number, setsPhase: boolean, activity: number): void {
    this.flush();
    this.wasm.exports.hint(literal, setsPhase, activity);
  }

  prefer(statements: Int32Array): void {
    this.flush();
    this.wasm.withList(this.wasm.exports.prefer, statements);
  }

  keep(literals: ArrayLike<number>): void {
    this.flush();
    this.wasm.withList(this.wasm.exports.keep, literals);
  }

  aim(objective: WeightedSum | undefined, assumptions: readonly number[]): void {
    this.flush();
    this.isAiming = objective !== undefined;
    this.wasm.aim(objective, assumptions);
  }

  plan({ ofCores, least }: Gaps, hasRunOut: boolean): Plan {
    const [seeksCore, ticks, isHopeless] = this.wasm.ask(() => this.wasm.exports.plan(ofCores, least, hasRunOut));
    return {
      seeksCore: seeksCore === 1,
      budget: Math.ceil(ticks / TICKS_PER_EFFORT),
      areCoresHopeless: isHopeless === 1,
    };
  }

  reachable(): number {
    return this.wasm.exports.reach();
  }

  statistics(): Record<string, number> {
    return this.wasm.counters();
  }

  dispose(): void {
    this.theory.drain();
  }

  /** Called between slices. Returns false to give up the rest of a finite budget. */
  protected goesOn(budget: number): boolean {
    return budget > 0;
  }

  protected send(variableCount: number, records: Int32Array, weights: Float64Array): void {
    this.wasm.addRecords(variableCount, records, weights);
  }

  protected flush(): void {
    const { theory } = this;
    if (theory.records.length === 0 && theory.variableCount === this.variablesSent) return;
    this.variablesSent = theory.variableCount;
    this.integersSent += theory.records.length;
    this.withinLimits(theory.records.length, () =>
      this.send(theory.variableCount, theory.records.view(), theory.weights.view()),
    );
    theory.drain();
  }

  private withinLimits<T>(size: number, call: () => T): T {
    return size < LARGE_THEORY ? call() : this.control.interruptibly(call);
  }

  private readonly describe = (): string => `searching, ${this.wasm.conflicts()} conflicts`;
}
