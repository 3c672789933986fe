import { IntList } from "../../base/lists.js";
import type { Literal } from "../../program/ground-program.js";
import { LIMITS } from "../../syntax/limits.js";
import type { Value } from "../../syntax/values/values.js";
import type { AtomGoal, Goal, Linker, Stage } from "../join/clause.js";
import { tooManyAtoms, type Domain } from "../store/domain.js";
import type { Predicate } from "../store/predicate.js";
import { Chains } from "../store/table.js";

const [NONE, CERTAIN] = [-1, -2];
const EMPTY_CONJUNCTION: readonly Literal[][] = [[]];

/** For each owner, a disjunction of conjunctions. An empty conjunction absorbs the others. */
export class Alternatives {
  /** Where the owner's newest conjunction begins in `cells`: the one before it, its source, its size, its literals. */
  private readonly newest = new IntList(2);
  private readonly cells = new IntList(4);

  add(owner: number, literals: ArrayLike<Literal>, size: number, source = 0): void {
    const { newest, cells } = this;
    while (newest.length <= owner) newest.push(NONE);
    if (size === 0) newest.data[owner] = CERTAIN;
    if (newest.data[owner] === CERTAIN) return;
    cells.push(newest.data[owner]);
    newest.data[owner] = cells.length - 1;
    cells.push(source);
    cells.push(size);
    for (let i = 0; i < size; i++) cells.push(literals[i]);
  }

  isPossible(owner: number): boolean {
    return this.head(owner) !== NONE;
  }

  isCertain(owner: number): boolean {
    return this.head(owner) === CERTAIN;
  }

  of(owner: number): readonly Literal[][] {
    if (this.isCertain(owner)) return EMPTY_CONJUNCTION;
    const { data } = this.cells;
    const conjunctions: Literal[][] = [];
    for (let at = this.head(owner); at >= 0; at = data[at]) {
      const literals: Literal[] = [];
      for (let i = 0; i < data[at + 2]; i++) literals.push(data[at + 3 + i]);
      conjunctions.push(literals);
    }
    return conjunctions.reverse();
  }

  hasSource(owner: number, marked: readonly boolean[]): boolean {
    const { data } = this.cells;
    for (let at = this.head(owner); at >= 0; at = data[at]) if (marked[data[at + 1]]) return true;
    return false;
  }

  private head(owner: number): number {
    return owner < this.newest.length ? this.newest.data[owner] : NONE;
  }
}

/**
 * Collects the ground elements of an aggregate, a conditional literal or a conditional head.
 * An instance is a binding of the rule's variables that the elements mention. A group is one tuple of an instance.
 */
export class Elements {
  /** A row's state tells whether it is in `dirty`. */
  readonly instances: Predicate;
  /** The instance's columns, a tag that keeps kinds of tuples apart, and the tuple. A row's state is its instance. */
  readonly groups: Predicate;
  /** Has no rows. It stands for all that is collected here, and changes whenever that does. */
  readonly inbox: Predicate;
  readonly members = new Chains();
  readonly conditions = new Alternatives();
  /** For conditionals: what stands before the colon. */
  readonly consequents = new Alternatives();
  /** Whether elements depend positively on the aggregate itself. Known after `analyse`, as is the next. */
  open = false;
  /** Whether no element depends on it in any way. */
  stratified = true;
  private dirty: number[] = [];
  /** The atoms of each clause that adds elements, their nodes, and whether the clause is recursive. */
  private readonly sources: AtomGoal[][] = [];
  private nodes: number[][] = [];
  private recursiveSources: boolean[] = [];

  constructor(domain: Domain, globals: number, tupleSize: number) {
    this.instances = domain.internal(globals);
    this.groups = domain.internal(globals + 1 + tupleSize);
    this.inbox = domain.internal(0);
  }

  /** Gives the source's number. */
  addSource(goals: readonly Goal[]): number {
    return this.sources.push(goals.filter((goal) => goal.kind === "atom")) - 1;
  }

  link(linker: Linker): void {
    linker.use({ predicate: this.inbox, args: [] }, true);
    this.nodes = this.sources.map((goals) => goals.map((goal) => linker.use(goal, goal.sign === 0)));
  }

  analyse(stage: Stage): void {
    this.recursiveSources = this.sources.map((goals, source) =>
      goals.some((goal, i) => goal.sign === 0 && stage.isOpen(this.nodes[source][i])),
    );
    this.open = this.recursiveSources.includes(true);
    this.stratified = this.nodes.every((nodes) => nodes.every((node) => stage.isSettled(node)));
  }

  isRecursiveSource(source: number): boolean {
    return this.recursiveSources[source];
  }

  /** Whether the group's condition may depend positively on the aggregate. */
  isRecursive(group: number): boolean {
    return this.open && this.conditions.hasSource(group, this.recursiveSources);
  }

  /** The first term of the group's tuple. */
  weight(group: number): Value {
    return this.groups.cells[this.groups.start(group) + this.instances.arity + 1];
  }

  /** The group's tag, and then its tuple. */
  columns(group: number): Int32Array {
    const { groups } = this;
    return groups.cells.subarray(groups.start(group) + this.instances.arity, groups.start(group + 1));
  }

  openInstance(args: Int32Array): number {
    const { instances } = this;
    const known = instances.count;
    const instance = instances.insert(args, 0);
    if (instance === known) instances.changed();
    if (instance > LIMITS.atomsOfPredicate) throw tooManyAtoms();
    return instance;
  }

  /** The group with these columns, which is made if it is new. Pre: its instance is open. */
  group(args: Int32Array): number {
    const { groups } = this;
    const known = groups.count;
    const group = groups.insert(args, 0);
    if (group === known) {
      if (group > LIMITS.atomsOfPredicate) throw tooManyAtoms();
      groups.setState(group, this.instances.find(args, 0));
      this.members.append(groups.state(group));
      groups.changed();
    }
    this.touch(groups.state(group));
    return group;
  }

  touch(instance: number): void {
    if (this.instances.state(instance) === 1) return;
    this.instances.setState(instance, 1);
    this.dirty.push(instance);
    this.inbox.changed();
  }

  /** The instances that changed since the last call. */
  takeDirty(): number[] {
    const { dirty } = this;
    this.dirty = [];
    for (const instance of dirty) this.instances.setState(instance, 0);
    return dirty;
  }
}
