import type { AtomGoal } from "../../ground/join/clause.js";
import type { Visitor } from "../../ground/lazy/instances.js";
import type { LazyConstraint } from "../../ground/lazy/lazy-constraint.js";
import type { Holds } from "../../ground/lazy/views.js";
import { Table } from "../../ground/store/table.js";
import type { Literal } from "../../program/ground-program.js";

/** Costs are counted in what it takes to ground an instance and to load it into the back end. */
const [COST_OF_LOOK, COST_OF_ROW, COST_OF_TICK] = [300, 0.1, 10];
/** Of the cost of grounding the constraint, testing may take this share. */
const PATIENCE = 0.25;
/** More instances would not fit into memory, so testing goes on whatever it costs. */
const MOST_GROUND = 30_000_000;
/** After this many rejections, instances that lack one literal to be violated are added too. */
const NARROW_ROUNDS = 2;
const MOST_PER_ROUND = 200_000;

export type Forbid = (body: Int32Array, size: number) => void;

/** What one search has of a lazy constraint, and what that has cost. */
export class LazyTest {
  isGround = false;
  private spent = 0;
  private rejections = 0;
  /** The instances that are added, each as its sorted literals and then zeros. */
  private added: Table;
  /** By goal, the literals of which every instance is added. */
  private readonly exhausted = new Map<AtomGoal, Set<Literal>>();

  constructor(
    readonly constraint: LazyConstraint,
    private readonly forbid: Forbid,
    private readonly givesUp: boolean,
  ) {
    this.added = new Table(Math.max(1, constraint.undecided.length));
  }

  /** How much more may be spent before it is ground. */
  get allowance(): number {
    const { instances, ticks } = this.constraint.size;
    if (!this.givesUp || instances > MOST_GROUND) return Infinity;
    return PATIENCE * (instances + COST_OF_TICK * ticks) - this.spent;
  }

  charge(cost: number): void {
    this.spent += cost;
  }

  /**
   * Whether the candidate satisfies the constraint. If not, it adds instances that exclude the candidate.
   * `lasts` tells the literals that held in the last rejected candidate too.
   */
  accepts(holds: Holds, lasts: Holds): boolean {
    const { undecided } = this.constraint;
    if (this.add(undecided, holds).met === 0) return true;
    if (++this.rejections <= NARROW_ROUNDS) return false;
    // What has outlasted one rejection is likely to stay, and these instances propagate from it.
    for (const free of undecided) {
      const others = undecided.filter((goal) => goal !== free);
      if (others.length === 1) this.exhaust(others[0], lasts);
      else this.add(others, lasts);
    }
    return false;
  }

  ground(): void {
    this.added = new Table(this.added.arity);
    this.constraint.instances(
      [],
      () => true,
      (body, size) => (this.forbid(body, size), true),
    );
    this.isGround = true;
  }

  /** As `add` for one goal, without the literals whose instances an earlier round has joined to the end. */
  private exhaust(goal: AtomGoal, holds: Holds): void {
    const done = this.exhausted.get(goal) ?? new Set();
    this.exhausted.set(goal, done);
    const fresh = new Set<Literal>();
    const isFresh: Holds = (literal) => holds(literal) && !done.has(literal) && (fresh.add(literal), true);
    if (this.add([goal], isFresh).isComplete) for (const literal of fresh) done.add(literal);
  }

  /** Adds instances in which the tested goals hold, and tells how many it has met, and whether those are all. */
  private add(tested: readonly AtomGoal[], holds: Holds): { met: number; isComplete: boolean } {
    const { constraint, added } = this;
    const key = new Int32Array(added.arity);
    const [known, ticks] = [added.count, constraint.ticks];
    let met = 0;
    const visit: Visitor = (body, size) => {
      met++;
      for (let i = 0; i < key.length; i++) key[i] = i < size ? body[i] : 0;
      if (added.count === added.insert(key.sort(), 0)) this.forbid(body, size);
      return size > 0 && added.count - known < MOST_PER_ROUND;
    };
    const isComplete = constraint.instances(tested, holds, visit);
    this.charge(COST_OF_LOOK + COST_OF_ROW * constraint.rowCount + COST_OF_TICK * (constraint.ticks - ticks));
    this.charge(added.count - known);
    return { met, isComplete };
  }
}
