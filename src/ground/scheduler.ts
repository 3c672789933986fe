import { Fault, LIMITS, withCommas } from "../syntax/limits.js";
import type { Value } from "../syntax/values/values.js";
import type { Stage, Statement } from "./join/clause.js";
import { orderStatements, type Ordering } from "./dependencies.js";
import type { Predicate } from "./store/predicate.js";
import type { Runtime } from "./runtime.js";

/** A statement that can run repeatedly, and whether it is due. */
interface Task {
  statement: Statement;
  due: boolean;
}

/** Who is interested in a predicate of the current component. */
interface Watch {
  predicate: Predicate;
  subscribers: Task[];
  waiting: Map<Value, Task[]> | undefined;
  /** The rows before this have woken those who waited for them. */
  announced: number;
  listener: () => void;
}

/** Runs the statements a component at a time, each to its fixpoint. `enter` is told of each one that starts. */
export function runStatements(statements: readonly Statement[], runtime: Runtime, enter: (at: number) => void): void {
  const ordering = orderStatements(statements, runtime);
  const { order, positive } = ordering;
  const scheduler = new Scheduler(ordering, runtime, enter);
  for (let next = 0; next < order.length;) {
    const node = order[next];
    const component: Statement[] = [];
    while (next < order.length && positive[order[next]] === positive[node]) component.push(statements[order[next++]]);
    scheduler.ground(component, node);
  }
}

class Scheduler implements Stage {
  private node = 0;
  private running: Task | undefined;
  private readonly watches = new Map<Predicate, Watch>();
  private readonly changed: Watch[] = [];
  private readonly early: Task[] = [];
  private readonly late: Task[] = [];

  constructor(
    private readonly ordering: Ordering,
    private readonly runtime: Runtime,
    private readonly enter: (at: number) => void,
  ) {}

  /** `node` is that of any of the statements. */
  ground(statements: readonly Statement[], node: number): void {
    const { early, late } = this;
    this.node = node;
    for (const statement of statements) this.wake({ statement, due: false });
    for (let round = 0; early.length + late.length > 0; round++) {
      if (round > LIMITS.recursionRounds) {
        const message = `this rule still derives new atoms after ${withCommas(LIMITS.recursionRounds)} rounds`;
        throw new Fault("too-large", message, "its recursion seems endless; bound the values, as in 'X < 100'");
      }
      this.runAll(early.length > 0 ? early : late);
      while (this.changed.length > 0) this.announce(this.changed.pop()!);
    }
    for (const statement of statements) {
      if (!statement.finish) continue;
      this.enter(statement.at);
      statement.finish();
    }
    if (this.watches.size === 0) return;
    for (const predicate of this.watches.keys()) predicate.listener = undefined;
    this.watches.clear();
  }

  isOpen(node: number): boolean {
    return this.ordering.positive[node] === this.ordering.positive[this.node];
  }

  isSettled(node: number): boolean {
    return this.ordering.full[node] !== this.ordering.full[this.node];
  }

  subscribe(predicate: Predicate): void {
    this.watch(predicate).subscribers.push(this.running!);
  }

  waitFor(atom: Value): void {
    const waiting = (this.watch(this.runtime.domain.predicateOf(atom)).waiting ??= new Map());
    if (!waiting.has(atom)) waiting.set(atom, []);
    waiting.get(atom)!.push(this.running!);
  }

  private runAll(tasks: Task[]): void {
    for (const task of tasks) {
      task.due = false;
      this.running = task;
      this.enter(task.statement.at);
      this.runtime.tick();
      task.statement.run(this);
    }
    // Setting the length would free the array's storage, a million times in a long recursion.
    while (tasks.length > 0) tasks.pop();
  }

  private wake(task: Task): void {
    if (task.due) return;
    task.due = true;
    (task.statement.late ? this.late : this.early).push(task);
  }

  private watch(predicate: Predicate): Watch {
    const known = this.watches.get(predicate);
    if (known) return known;
    const listener = (): void => void this.changed.push(watch);
    const watch: Watch = { predicate, subscribers: [], waiting: undefined, announced: predicate.count, listener };
    predicate.listener = listener;
    this.watches.set(predicate, watch);
    return watch;
  }

  private announce(watch: Watch): void {
    const { predicate, waiting } = watch;
    const { functor, cells, arity, count } = predicate;
    for (const task of watch.subscribers) this.wake(task);
    for (let row = watch.announced; waiting && row < count; row++) {
      const atom = this.runtime.values.find(functor, cells, predicate.start(row), arity);
      for (const task of waiting.get(atom) ?? []) this.wake(task);
    }
    watch.announced = count;
    predicate.listener = watch.listener;
  }
}
