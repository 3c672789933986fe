import type { AtomGoal, Clause, Goal, Linker, Stage, Statement } from "./clause.js";
import { compileJoin, type Join, type JoinSpecification } from "./compiler.js";
import { CHEAP, planJoin } from "./planner.js";
import type { Runtime } from "../runtime.js";

/** With more recursive goals, a join for each costs more than repeating one join does. */
const MOST_VARIANTS = 24;
/** A join is planned again when its predicates have grown by this factor. */
const GROWTH = 8;
const SMALL = 32;

interface Variant {
  order: Goal[];
  join: Join;
  replanAt: number;
}

/** A clause with variables, evaluated semi-naively: each run finds the instances that need an atom new since the last. */
export class JoinStatement implements Statement {
  readonly at: number;
  private readonly atoms: AtomGoal[];
  private nodes: number[] = [];
  private started = false;
  private readonly recursive: AtomGoal[] = [];
  private readonly unsettled = new Set<Goal>();
  /** For each recursive goal: how many rows the last run saw, how many there are now, and how many a join may use. */
  private seen = new Int32Array(0);
  private present = this.seen;
  private limits = this.seen;
  /** The join over all rows, and then one for the new rows of each recursive goal. */
  private readonly variants: (Variant | undefined)[] = [];
  private memory: JoinSpecification["memory"];

  constructor(
    protected readonly clause: Clause,
    protected readonly runtime: Runtime,
  ) {
    this.at = clause.at;
    this.atoms = clause.goals.filter((goal) => goal.kind === "atom");
  }

  link(linker: Linker): void {
    for (const atom of this.clause.provides) linker.provide(atom);
    this.nodes = this.atoms.map((goal) => linker.use(goal, goal.sign === 0));
  }

  run(stage: Stage): void {
    if (!this.started) this.start(stage);
    const { atoms, recursive, seen, present, limits } = this;
    for (const { sign, predicate } of atoms) if (sign === 0 && predicate.count === 0) return;
    for (let i = 0; i < recursive.length; i++) limits[i] = present[i] = recursive[i].predicate.count;
    if (recursive.length === 0 || seen[0] === 0 || this.memory) this.variant(0)(limits, 0);
    else {
      for (let i = 0; i < recursive.length; i++) {
        if (seen[i] < present[i]) this.variant(i + 1)(limits, seen[i]);
        limits[i] = seen[i];
      }
    }
    for (let i = 0; i < recursive.length; i++) seen[i] = present[i];
  }

  private start(stage: Stage): void {
    this.started = true;
    this.atoms.forEach((goal, i) => {
      if (goal.sign !== 0 && !stage.isSettled(this.nodes[i])) this.unsettled.add(goal);
      if (goal.sign === 0 && stage.isOpen(this.nodes[i])) this.recursive.push(goal);
    });
    const { length } = this.recursive;
    if (length === 0) return;
    for (const predicate of new Set(this.recursive.map((goal) => goal.predicate))) stage.subscribe(predicate);
    [this.seen, this.present, this.limits] = [0, 1, 2].map(() => new Int32Array(length));
    if (length > MOST_VARIANTS) this.memory = {};
  }

  private variant(number: number): Join {
    const { clause, runtime, recursive, memory } = this;
    const known = this.variants[number];
    let size = SMALL;
    for (let i = 0; i < recursive.length; i++) size += this.present[i];
    if (known && size < known.replanAt) return known.join;
    const delta = number === 0 ? undefined : recursive[number - 1];
    const planned = clause.goals.filter((goal) => !this.unsettled.has(goal));
    const { order, cost } = planJoin(planned, delta, runtime.values);
    const isBrief = recursive.length === 0 && cost < CHEAP;
    const unsettled = this.atoms.filter((goal) => this.unsettled.has(goal));
    const limited = new Map(recursive.map((goal, i) => [goal, i]));
    const join = known?.order.every((goal, i) => goal === order[i])
      ? known.join
      : compileJoin({ order, unsettled, limited, delta, memory, isBrief, target: clause }, runtime);
    this.variants[number] = { order, join, replanAt: size * GROWTH };
    return join;
  }
}
