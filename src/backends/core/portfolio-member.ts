import type { ThreadLine } from "../../platform/search-thread.js";
import type { WeightedSum } from "../../translate/theory.js";
import { CoreModule, NO_LIMIT, Status } from "./module.js";

/** From the leader to a member. They are obeyed in order, so a member's theory is never ahead of the leader's. */
export type Order =
  | { kind: "begin"; module: WebAssembly.Module; snapshot: Uint8Array<ArrayBuffer>; member: number; variables: number }
  | { kind: "rest" }
  | { kind: "theory"; variables: number; records: Int32Array; weights: Float64Array }
  | { kind: "aim"; objective: WeightedSum | undefined; assumptions: readonly number[] }
  | { kind: "clauses"; clauses: Int32Array }
  | { kind: "question"; id: number; assumptions: ArrayLike<number> };

export type Report =
  /** What it reports from here on is of the latest snapshot. */
  | { kind: "begun" }
  | { kind: "clauses"; clauses: Int32Array; conflicts: number }
  | { kind: "model"; id: number; model: Uint8Array }
  | { kind: "failure"; id: number; failed: number[] };

/** The leader's end of its line to a member. */
export type Line = ThreadLine<Order, Report>;

/** A copy of the leader's solver that answers its questions. */
export class Member {
  private wasm!: CoreModule;
  private variables = 0;
  private question: number | undefined;

  constructor(private readonly report: (report: Report) => void) {}

  get isBusy(): boolean {
    return this.question !== undefined;
  }

  obey(order: Order): void {
    if (order.kind === "begin") {
      this.wasm = new CoreModule(order.module);
      this.wasm.restore(order.snapshot);
      this.wasm.exports.joinPortfolio(order.member);
      this.variables = order.variables;
      this.report({ kind: "begun" });
    } else if (order.kind === "rest") {
      this.question = undefined;
    } else if (order.kind === "theory") {
      this.wasm.addRecords(order.variables, order.records, order.weights);
      this.variables = order.variables;
    } else if (order.kind === "aim") {
      this.wasm.aim(order.objective, order.assumptions);
    } else if (order.kind === "clauses") {
      this.wasm.withList(this.wasm.exports.receive, order.clauses);
    } else {
      this.question = order.id;
      this.wasm.withList(this.wasm.exports.assume, order.assumptions);
    }
  }

  /** Searches for one slice. Pre: `isBusy`. */
  work(): void {
    const { wasm } = this;
    const id = this.question!;
    const before = wasm.conflicts();
    const status = wasm.exports.search(NO_LIMIT, NO_LIMIT);
    this.report({ kind: "clauses", clauses: wasm.ask(wasm.exports.takeOffers), conflicts: wasm.conflicts() - before });
    if (status === Status.Paused) return;
    this.question = undefined;
    if (status === Status.Unsatisfiable) this.report({ kind: "failure", id, failed: wasm.failedAssumptions() });
    else this.report({ kind: "model", id, model: wasm.bytes(wasm.exports.model(), this.variables + 1).slice() });
  }
}
