import { ALWAYS } from "../../program/ground-program.js";
import type { AtomGoal, Clause, Goal } from "../join/clause.js";
import type { Runtime } from "../runtime.js";
import type { Predicate } from "../store/predicate.js";
import { forEachInstance, type Visitor } from "./instances.js";
import type { Size } from "./size.js";
import { rowsWhere, TrueAsFacts, type Holds } from "./views.js";

function hasOnlyFacts(predicate: Predicate): boolean {
  for (let row = 0; row < predicate.count; row++) if (predicate.state(row) !== ALWAYS) return false;
  return true;
}

/** A constraint that the ground program lacks (Cuteri, Dodaro, Ricca and Schüller 2017). */
export class LazyConstraint {
  /** The goals that a candidate can make true or false. */
  readonly undecided: readonly AtomGoal[];
  private readonly goals: readonly Goal[];
  private readonly at: number;
  /** How many rows each predicate had in the constraint's step. What later steps derive is nothing to it. */
  private readonly counts = new Map<Predicate, number>();
  private readonly copies = new Map<Predicate, Predicate>();

  constructor(
    { goals, at }: Clause,
    readonly size: Size,
    private readonly runtime: Runtime,
  ) {
    const atoms = goals.filter((goal) => goal.kind === "atom");
    for (const { predicate } of atoms) this.counts.set(predicate, predicate.count);
    this.goals = goals;
    this.at = at;
    this.undecided = atoms.filter((goal) => !goal.silent && !hasOnlyFacts(goal.predicate));
  }

  get place(): string {
    const { file, line } = this.runtime.reporter.sources.place(this.at);
    return `${file}:${line}`;
  }

  /** A measure of the work of all joins so far. */
  get ticks(): number {
    return this.runtime.ticks;
  }

  /** How many rows a look at a candidate reads. */
  get rowCount(): number {
    return this.undecided.reduce((sum, { predicate }) => sum + this.counts.get(predicate)!, 0);
  }

  /** Of the goal's predicate, without the facts. */
  literalsOf(goal: AtomGoal): number[] {
    const rows = this.rowsOf(goal);
    return Array.from({ length: rows.count }, (_, row) => rows.state(row)).filter((state) => state !== ALWAYS);
  }

  /** Visits the instances in which the `tested` goals hold, and returns whether it has visited all. */
  instances(tested: readonly AtomGoal[], holds: Holds, visit: Visitor): boolean {
    const { runtime } = this;
    const trueRows = new Map<Predicate, Predicate>();
    const viewOf = (goal: AtomGoal): Predicate => {
      const rows = this.rowsOf(goal);
      if (!tested.includes(goal)) return rows;
      if (goal.sign === 1) return new TrueAsFacts(rows, holds);
      if (!trueRows.has(rows)) trueRows.set(rows, rowsWhere(rows, rows.count, holds));
      return trueRows.get(rows)!;
    };
    const goals = this.goals.map((goal) => (goal.kind === "atom" ? { ...goal, predicate: viewOf(goal) } : goal));
    runtime.at = this.at;
    const isComplete = forEachInstance(goals, runtime, visit);
    runtime.at = -1;
    return isComplete;
  }

  private rowsOf({ predicate }: AtomGoal): Predicate {
    const { copies } = this;
    const count = this.counts.get(predicate)!;
    if (predicate.count === count) return predicate;
    if (!copies.has(predicate))
      copies.set(
        predicate,
        rowsWhere(predicate, count, () => true),
      );
    return copies.get(predicate)!;
  }
}
