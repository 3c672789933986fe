import type { Control } from "../../base/control.js";
import type { WeightedSum } from "../../translate/theory.js";
import type { Verdict } from "../backend.js";
import type { Tuning } from "./module.js";
import { CoreBackend, sameList } from "./core.js";
import type { Line, Report } from "./portfolio-member.js";

/** Calls that each end within a slice would otherwise leave the members unheard. */
const CALLS_PER_EXCHANGE = 8;

interface Seat {
  line: Line;
  /** How many snapshots the member has yet to confirm. Until then its reports are of an earlier step. */
  unconfirmed: number;
  /** What the member was last asked, until it answers. */
  question?: { id: number; assumptions: ArrayLike<number> };
}

/**
 * The core on several threads. This one leads: it alone gives verdicts and keeps the place of an enumeration, so every
 * task is as right as on one thread. The members are asked whatever takes it longer than a slice. Their models become
 * its phases and their failed assumptions its clauses, and all exchange units and short clauses.
 */
export class PortfolioBackend extends CoreBackend {
  private seats: Seat[] = [];
  private hasBegun = false;
  private questions = 0;
  private quickCalls = 0;
  private pursued: readonly number[] | undefined;
  /** The pursued question has an answer that `solve` has not been asked for. */
  private caught: Report | undefined;
  /** The question whose answer was last adopted in this call, and the conflicts until then. */
  private retraced: { question: Int32Array; conflicts: number } | undefined;
  private readonly counts = { "Thread conflicts": 0, "Thread answers": 0 };

  constructor(
    tuning: Tuning,
    control: Control,
    private readonly members: number,
    private readonly connect: () => Line,
  ) {
    super(tuning, control);
  }

  override async solve(assumptions: readonly number[], budget = Infinity): Promise<Verdict> {
    this.flush();
    this.retraced = undefined;
    if (this.pursued && sameList(assumptions, this.pursued)) {
      if (this.caught) this.adopt(this.caught);
      this.caught = undefined;
    } else if (this.pursued && ++this.quickCalls >= CALLS_PER_EXCHANGE && !this.goesOn(budget)) return "unknown";
    return super.solve(assumptions, budget);
  }

  pursue(assumptions: readonly number[] | undefined): void {
    this.pursued = assumptions;
    this.caught = undefined;
  }

  /** A step that ends within a slice costs the members nothing, as they get a snapshot only when they are needed. */
  rest(): void {
    if (this.hasBegun) for (const { line } of this.seats) line.send({ kind: "rest" });
    for (const seat of this.seats) seat.question = undefined;
    this.hasBegun = false;
    this.pursue(undefined);
  }

  override aim(objective: WeightedSum | undefined, assumptions: readonly number[]): void {
    super.aim(objective, assumptions);
    if (this.hasBegun) for (const { line } of this.seats) line.send({ kind: "aim", objective, assumptions });
  }

  override statistics(): Record<string, number> {
    return { ...super.statistics(), ...this.counts };
  }

  override dispose(): void {
    for (const { line } of this.seats.splice(0)) line.close();
    super.dispose();
  }

  protected override send(variables: number, records: Int32Array, weights: Float64Array): void {
    super.send(variables, records, weights);
    if (!this.hasBegun) return;
    const order = { kind: "theory", variables, records: records.slice(), weights: weights.slice() } as const;
    for (const seat of this.seats) seat.line.send(order);
  }

  protected override goesOn(budget: number): boolean {
    this.quickCalls = 0;
    // Threads take a while to start, so they do that while this one preprocesses.
    while (this.seats.length < this.members) this.seats.push({ line: this.connect(), unconfirmed: 0 });
    if (!this.hasBegun && !this.wasm.exports.isPreprocessed()) return true;
    if (!this.hasBegun) this.begin();
    const own = this.wasm.ask(this.wasm.exports.question);
    this.broadcast(this.wasm.ask(this.wasm.exports.takeOffers));
    for (const [index, seat] of this.seats.entries()) {
      const wanted = index % 2 === 0 && this.pursued ? this.pursued : own;
      if (!this.listen(seat, own) && !(this.caught && wanted === this.pursued)) this.ask(seat, wanted);
    }
    return !this.caught || budget === Infinity;
  }

  private begin(): void {
    const { wasm } = this;
    // Each member holds a snapshot and its copy, and nothing can interrupt the making of either.
    this.control.makeSureOf?.(2 * this.seats.length * (wasm.exports.heapEnd() >>> 0));
    this.hasBegun = true;
    for (const [index, seat] of this.seats.entries()) {
      const { line } = seat;
      seat.unconfirmed++;
      const variables = this.theory.variableCount;
      const snapshot = wasm.snapshot();
      line.send({ kind: "begin", module: wasm.module, snapshot, member: index + 1, variables }, snapshot.buffer);
    }
    wasm.exports.joinPortfolio(0);
  }

  private ask(seat: Seat, assumptions: ArrayLike<number>): void {
    if (seat.question && sameList(seat.question.assumptions, assumptions)) return;
    seat.question = { id: ++this.questions, assumptions };
    seat.line.send({ kind: "question", ...seat.question });
  }

  /** Returns whether the member has answered. */
  private listen(seat: Seat, own: Int32Array): boolean {
    let hasAnswered = false;
    for (let report; (report = seat.line.poll());) {
      if (report.kind === "begun") seat.unconfirmed--;
      else if (seat.unconfirmed > 0) continue;
      else if (report.kind === "clauses") {
        this.counts["Thread conflicts"] += report.conflicts;
        this.wasm.withList(this.wasm.exports.receive, report.clauses);
        this.broadcast(report.clauses, seat);
      } else if (report.id === seat.question?.id) {
        const { assumptions } = seat.question;
        seat.question = undefined;
        hasAnswered = true;
        this.counts["Thread answers"]++;
        if (sameList(assumptions, own)) this.retrace(own, report);
        else if (assumptions === this.pursued) this.caught = report;
      }
    }
    return hasAnswered;
  }

  private broadcast(clauses: Int32Array, except?: Seat): void {
    if (clauses.length === 0) return;
    for (const seat of this.seats) if (seat !== except) seat.line.send({ kind: "clauses", clauses });
  }

  /** Adopting undoes the trail, so answers that came faster than they are retraced would keep the leader from ending. */
  private retrace(question: Int32Array, report: Report): void {
    const conflicts = this.wasm.conflicts();
    if (this.retraced?.conflicts === conflicts && sameList(this.retraced.question, question)) return;
    this.retraced = { question, conflicts };
    this.adopt(report);
  }

  /** A model that the theory has since ruled out does no harm, as it only steers search. */
  private adopt(report: Report): void {
    const { wasm } = this;
    if (report.kind === "failure") wasm.withList(wasm.exports.adoptFailure, report.failed);
    if (report.kind === "model")
      wasm.withArrays([report.model], (at) => wasm.exports.adoptModel(at, report.model.length));
  }
}
