import { integers, lengthened } from "../base/arrays.js";
import { IntList, WeightList } from "../base/lists.js";
import type { Edge } from "../program/differences.js";

/** A theory's literals are as in DIMACS. Variable 1 is true in every theory. */
export const TRUE = 1;
export const FALSE = -1;

/** The kinds of record in a theory. wasm/theory.h reads the same numbers. */
export enum Kind {
  Clause,
  /** The weights of the true literals sum to at least the bound. */
  AtLeast,
  /** The output is equivalent to the conjunction of the literals. */
  And,
  /** The output is equivalent to an `AtLeast`. */
  Sum,
  /** An `AtLeast` on the sum that `Backend.aim` has named, if any. It makes the previous `Bound` redundant. */
  Bound,
  /** In place of literals, an `Edge`'s literal and nodes; its weight is in `weights`. Only the core reads it. */
  Edge,
}

/** A record's first integer is its kind, plus this many times its origin. */
export const KINDS = 8;

/** Where a record comes from. wasm/core/derive/origin.h has the same numbers, and says what each claims. */
export enum Origin {
  Completion,
  LoopFormula,
  LazyInstance,
  Cycle,
  /** Of a new variable, which excludes nothing. */
  Definition,
  /** This one and those after it hold only for the query at hand. */
  Query,
  Bound,
  /** It excludes only answer sets that cost more than the best one found. */
  Hardening,
  UnsatCore,
  Consequence,
}

/** Positive weights on distinct variables, none of them variable 1. */
export interface WeightedSum {
  literals: number[];
  weights: number[];
  bound: number;
}

/** By variable, its place among the terms that `normalised` has met. An entry counts only if that place has the variable. */
let placeOf = integers(0);

/** An equivalent `WeightedSum`. Pre: the weights' magnitudes sum to less than 2^53. */
export function normalised(literals: ArrayLike<number>, weights: ArrayLike<number>, bound: number): WeightedSum {
  const variables: number[] = [];
  const weightsOfTruth: number[] = [];
  let least = 0;
  for (let i = 0; i < literals.length; i++) {
    const variable = Math.abs(literals[i]);
    if (literals[i] === TRUE || literals[i] < FALSE) least += weights[i];
    if (variable === TRUE) continue;
    if (variable >= placeOf.length) placeOf = lengthened(placeOf, 2 * variable);
    const weight = literals[i] > 0 ? weights[i] : -weights[i];
    const place = placeOf[variable];
    if (place < variables.length && variables[place] === variable) weightsOfTruth[place] += weight;
    else {
      placeOf[variable] = variables.push(variable) - 1;
      weightsOfTruth.push(weight);
    }
  }
  let size = 0;
  for (let i = 0; i < variables.length; i++) {
    const weight = weightsOfTruth[i];
    if (weight === 0) continue;
    if (weight < 0) least += weight;
    variables[size] = weight > 0 ? variables[i] : -variables[i];
    weightsOfTruth[size++] = Math.abs(weight);
  }
  variables.length = weightsOfTruth.length = size;
  return { literals: variables, weights: weightsOfTruth, bound: bound - least };
}

export function total(weights: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < weights.length; i++) sum += weights[i];
  return sum;
}

/**
 * Clauses, pseudo-Boolean constraints and definitions, in two flat arrays that cross into WebAssembly whole.
 * A record in `records` is its kind and origin, its size, its output if it is an `And` or a `Sum`, and its literals.
 * A weighted record also has its bound and its weights in `weights`; it is a `WeightedSum` with 0 < bound <= total.
 * Clauses and `And`s may repeat a variable or hold variable 1. An output may be any literal, even one of the inputs,
 * a constant or the output of another record, and definitions may form cycles.
 */
export class Theory {
  variableCount = 1;
  records = new IntList();
  weights = new WeightList();
  /** Of what is added now. The default claims nothing. */
  private origin = Origin.Query;
  /** What is of the query applies only while this is true. */
  private scope = TRUE;
  private readonly guards: number[] = [];
  /** Everything ever added, drained or not. */
  readonly counts = { clauses: 0, sums: 0, conjunctions: 0 };

  /** `read` has an engine read and drain the records. */
  constructor(private readonly read?: () => void) {
    this.from(Origin.Definition, () => this.append(Kind.Clause, 0, [TRUE], 1));
  }

  newVariable(): number {
    return ++this.variableCount;
  }

  /** A variable that only switches constraints on. */
  newGuard(): number {
    return this.guards[this.guards.push(this.newVariable()) - 1];
  }

  /** Gives the guard to assume. */
  openScope(): number {
    return (this.scope = this.newGuard());
  }

  /** A guard left free would make enumeration find each model twice. */
  closeScope(): void {
    this.scope = TRUE;
    for (const guard of this.guards.splice(0)) this.clause([-guard]);
  }

  /** What `add` adds has this origin, which decides whether it outlasts the scope. */
  from<T>(origin: Origin, add: () => T): T {
    return this.within(origin, this.scope, add);
  }

  /** What `add` adds applies while `guard` is true, whatever scope is open. */
  under<T>(guard: number, add: () => T): T {
    return this.within(Origin.Query, guard, add);
  }

  clause(literals: ArrayLike<number>, size = literals.length): void {
    this.counts.clauses++;
    if (this.guard === TRUE) this.append(Kind.Clause, 0, literals, size);
    else this.append(Kind.Clause, 0, [-this.guard, ...Array.from(literals)], size + 1);
  }

  and(output: number, literals: ArrayLike<number>, size = literals.length): void {
    this.counts.conjunctions++;
    this.append(Kind.And, output, literals, size);
  }

  /** Weights may have either sign, and literals may repeat. */
  atLeast(literals: ArrayLike<number>, weights: ArrayLike<number>, bound: number): void {
    if (this.guard === TRUE) this.sum(TRUE, literals, weights, bound);
    else this.sumIf(this.guard, literals, weights, bound);
  }

  /** Defines `output` as "the weights of the true literals reach `bound`". */
  sum(output: number, literals: ArrayLike<number>, weights: ArrayLike<number>, bound: number): void {
    const sum = normalised(literals, weights, bound);
    const most = total(sum.weights);
    if (sum.bound <= 0 || sum.bound > most) this.fact(sum.bound <= 0 ? output : -output);
    else if (sum.weights.every((weight) => most - weight < sum.bound)) this.and(output, sum.literals);
    else if (sum.weights.every((weight) => weight >= sum.bound)) this.and(-output, negated(sum).literals);
    else if (output === TRUE) this.appendSum(Kind.AtLeast, 0, sum);
    else if (output === FALSE) this.appendSum(Kind.AtLeast, 0, negated(sum));
    else this.appendSum(Kind.Sum, output, sum);
  }

  /** As `atLeast`, where `guard` holds. Pre: `guard` is a variable that is not among the literals. */
  sumIf(guard: number, literals: ArrayLike<number>, weights: ArrayLike<number>, bound: number): void {
    const sum = normalised(literals, weights, bound);
    if (sum.bound > total(sum.weights)) this.clause([-guard]);
    else if (sum.bound > 0) this.appendSum(Kind.AtLeast, 0, guarded(guard, sum));
  }

  /** Requires the sum to reach its bound if `guard` holds. Pre: the previous such bound is implied or guarded off. */
  tighterBound(guard: number, sum: WeightedSum): void {
    if (sum.bound > total(sum.weights)) this.clause([-guard]);
    else if (sum.bound > 0) this.appendSum(Kind.Bound, 0, guarded(guard === TRUE ? this.scope : guard, sum));
  }

  edge({ literal, from, to, weight }: Edge): void {
    this.append(Kind.Edge, 0, [literal, from, to], 3);
    this.weights.push(weight);
  }

  /** Lets the engine take what there is, so that a large theory is never held twice. That ends the life of its model. */
  offer(): void {
    this.read?.();
  }

  /** Forgets the records, once an engine has read them. */
  drain(): void {
    if (this.records.length === 0) return;
    this.records = new IntList();
    this.weights = new WeightList();
  }

  private get guard(): number {
    return this.origin < Origin.Query ? TRUE : this.scope;
  }

  private within<T>(origin: Origin, scope: number, add: () => T): T {
    const outer = [this.origin, this.scope];
    [this.origin, this.scope] = [origin, scope];
    try {
      return add();
    } finally {
      [this.origin, this.scope] = outer;
    }
  }

  /** A definition is never guarded, even if a query makes it. */
  private originOf(output: number): Origin {
    return this.origin >= Origin.Query && Math.abs(output) > TRUE ? Origin.Definition : this.origin;
  }

  private fact(output: number): void {
    this.counts.clauses++;
    this.from(this.originOf(output), () => this.append(Kind.Clause, 0, [output], 1));
  }

  private appendSum(kind: Kind, output: number, { literals, weights, bound }: WeightedSum): void {
    this.counts.sums++;
    this.append(kind, output, literals, literals.length);
    this.weights.push(bound);
    for (const weight of weights) this.weights.push(weight);
  }

  private append(kind: Kind, output: number, literals: ArrayLike<number>, size: number): void {
    const { records } = this;
    records.reserve(size + 3);
    const { data } = records;
    let end = records.length;
    data[end++] = kind + KINDS * this.originOf(output);
    data[end++] = size;
    if (output !== 0) data[end++] = output;
    for (let i = 0; i < size; i++) data[end++] = literals[i];
    records.length = end;
  }
}

/** The constraint that holds exactly when `sum` does not. */
export function negated({ literals, weights, bound }: WeightedSum): WeightedSum {
  return { literals: literals.map((literal) => -literal), weights, bound: total(weights) - bound + 1 };
}

/** `guard` implies `sum`. The weights may then total up to 2^54. Pre: `guard` is not FALSE or a variable of `sum`. */
export function guarded(guard: number, sum: WeightedSum): WeightedSum {
  if (guard === TRUE) return sum;
  return { literals: [...sum.literals, -guard], weights: [...sum.weights, sum.bound], bound: sum.bound };
}
