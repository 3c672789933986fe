import { ALWAYS, type Literal } from "../../program/ground-program.js";
import { INTEGER_CONSTRAINT } from "../../syntax/gringo/integer-constraints.js";
import { Fault, LIMITS, withCommas } from "../../syntax/limits.js";
import { signature, type Part, type Signature } from "../../syntax/tree.js";
import type { Functor, Value, Values } from "../../syntax/values/values.js";
import { NEVER, type Emitter } from "../emitter.js";
import { Predicate } from "./predicate.js";
import { ABSENT, Table } from "./table.js";

/** The rows that a step has added to a predicate. */
export interface Growth {
  predicate: Predicate;
  from: number;
  to: number;
}

/** One call of the grounder. */
export interface Step {
  instances: { part: Part; parameters: readonly Value[] }[];
  grown: Growth[];
}

/** All predicates, and the steps by which an atom becomes possible or a fact. */
export class Domain {
  /** Those of the source program. */
  readonly predicates: Predicate[] = [];
  /** The atoms of the ground program that no row has: they became facts, or were never derived. */
  readonly retired = new Map<number, Value>();
  /** The terms of the atoms that have been declared external. */
  readonly externalTerms = new Map<number, Value>();
  /** Those that are complete. */
  readonly steps: Step[] = [];
  /** How many atoms are possible or facts. */
  atomCount = 0;
  private readonly byFunctor: (Predicate | undefined)[] = [];
  private promising: Predicate[] = [];
  private growing: Predicate[] = [];
  /** Those of the current step. */
  private internals: Predicate[] = [];

  constructor(
    private readonly values: Values,
    private readonly emitter: Emitter,
    private readonly withheld: ReadonlySet<Signature>,
  ) {}

  existing(functor: Functor, arity: number): Predicate | undefined {
    let predicate = functor < this.byFunctor.length ? this.byFunctor[functor] : undefined;
    while (predicate !== undefined && predicate.arity !== arity) predicate = predicate.namesake;
    return predicate;
  }

  predicate(functor: Functor, arity: number): Predicate {
    return this.existing(functor, arity) ?? this.register(new Predicate(functor, arity, false));
  }

  predicateOf(atom: Value): Predicate {
    return this.predicate(this.values.functorOf(atom), this.values.arityOf(atom));
  }

  /** A table's index takes about as much as its rows. */
  bytes(): number {
    return [...this.predicates, ...this.internals].reduce((sum, { cells }) => sum + 2 * cells.byteLength, 0);
  }

  internal(arity: number): Predicate {
    return this.register(new Predicate(this.values.functor(`#${this.internals.length}`), arity, true));
  }

  /** Adds the rule whose head has the arguments at `from`, and whose body is the first `size` literals. */
  derive(predicate: Predicate, args: Int32Array, from: number, body: Int32Array, size: number): void {
    if (size === 0) return this.addFact(predicate, args, from);
    const atom = this.possible(predicate, args, from);
    if (atom !== ALWAYS) this.emitter.normalRule(atom, body, size);
  }

  addFact(predicate: Predicate, args: Int32Array, from: number): void {
    if (predicate.withheld) return void this.possible(predicate, args, from);
    const known = predicate.count;
    const row = predicate.insert(args, from);
    const atom = row === known ? this.admit(predicate, args, from) : predicate.state(row);
    if (atom === ALWAYS) return;
    predicate.setState(row, ALWAYS);
    this.emitter.rule([atom], []);
    this.retire(atom, predicate, args, from);
  }

  /** Notes that the atom may be true. Gives its number, or ALWAYS if it is a fact. */
  possible(predicate: Predicate, args: Int32Array, from: number): Literal {
    const known = predicate.count;
    const row = predicate.insert(args, from);
    if (row === known) predicate.setState(row, this.admit(predicate, args, from) || this.emitter.program.newAtom());
    return predicate.state(row);
  }

  /** As `possible`, for an atom that is declared external. */
  external(predicate: Predicate, args: Int32Array): Literal {
    const atom = this.possible(predicate, args, 0);
    if (atom !== ALWAYS) this.externalTerms.set(atom, this.values.make(predicate.functor, args, 0, predicate.arity));
    return atom;
  }

  /** The literal of an atom that may yet be derived. */
  promise(predicate: Predicate, args: Int32Array): Literal {
    const literal = predicate.literal(args);
    if (literal !== NEVER) return literal;
    if (predicate.promised === undefined) {
      predicate.promised = new Table(predicate.arity);
      this.promising.push(predicate);
    }
    const { promised } = predicate;
    const row = promised.insert(args, 0);
    if (promised.state(row) === 0) promised.setState(row, this.emitter.program.newAtom());
    return promised.state(row);
  }

  /** Gives the predicates that the step has added to, in their order. */
  endStep(): Growth[] {
    this.closePromises();
    for (const { functor } of this.internals) this.byFunctor[functor] = undefined;
    this.internals = [];
    const grown = this.growing
      .sort((a, b) => a.number - b.number)
      .map((predicate) => ({ predicate, from: predicate.earlierRows, to: predicate.count }));
    for (const { predicate, to } of grown) predicate.earlierRows = to;
    this.growing = [];
    return grown;
  }

  /** What was promised and not derived is false for good. */
  private closePromises(): void {
    for (const predicate of this.promising) {
      const promised = predicate.promised!;
      for (let row = 0; row < promised.count; row++) {
        const start = promised.start(row);
        if (predicate.find(promised.cells, start) !== ABSENT) continue;
        this.retire(promised.state(row), predicate, promised.cells, start);
      }
      predicate.promised = undefined;
    }
    this.promising = [];
  }

  private retire(atom: number, predicate: Predicate, args: Int32Array, from: number): void {
    const { functor, arity, internal, deferred } = predicate;
    if (!internal && !deferred) this.retired.set(atom, this.values.make(functor, args, from, arity));
  }

  /** Announces a new row. Gives the number that its atom was promised, or 0. */
  private admit(predicate: Predicate, args: Int32Array, from: number): number {
    if (predicate.count > LIMITS.atomsOfPredicate) throw tooManyAtoms();
    this.atomCount++;
    if (predicate.count === predicate.earlierRows + 1 && !predicate.internal) this.growing.push(predicate);
    predicate.changed();
    const { promised } = predicate;
    if (promised === undefined) return 0;
    const row = promised.find(args, from);
    return row === ABSENT ? 0 : promised.state(row);
  }

  private register(predicate: Predicate): Predicate {
    const { byFunctor } = this;
    while (byFunctor.length <= predicate.functor) byFunctor.push(undefined);
    predicate.namesake = byFunctor[predicate.functor];
    byFunctor[predicate.functor] = predicate;
    predicate.withheld = this.withheld.size > 0 && this.withheld.has(signature(predicate.functor, predicate.arity));
    predicate.deferred = this.values.nameOf(predicate.functor) === INTEGER_CONSTRAINT;
    predicate.number = this.predicates.length;
    (predicate.internal ? this.internals : this.predicates).push(predicate);
    return predicate;
  }
}

export function tooManyAtoms(): Fault {
  const message = `this rule makes more than ${withCommas(LIMITS.atomsOfPredicate)} atoms of one predicate`;
  return new Fault(
    "too-large",
    message,
    "bound its variables more tightly, or split it into rules with fewer variables",
  );
}
