/** What rules are rewritten to: flat clauses, whose instances go to a sink. */
import type { Relation } from "../../syntax/values/arithmetic.js";
import type { Call, Sign, Term, Variable } from "../../syntax/tree.js";
import type { Value } from "../../syntax/values/values.js";
import type { Predicate } from "../store/predicate.js";

export interface Atom {
  predicate: Predicate;
  args: Term[];
}

/** A positive one has no arithmetic in its arguments. */
export interface AtomGoal extends Atom {
  kind: "atom";
  sign: Sign;
  /** It selects instances, but stays out of their bodies. */
  silent: boolean;
}

export interface TestGoal {
  kind: "test";
  relation: Relation;
  args: [Term, Term];
}

export interface RangeGoal {
  kind: "range";
  args: [variable: Variable, from: Term, to: Term];
}

export interface CallGoal {
  kind: "call";
  call: Call;
  args: [result: Variable, ...operands: Term[]];
}

export type Goal = AtomGoal | TestGoal | RangeGoal | CallGoal;

/** Takes an instance: the values of the clause's terms, and its `size` undecided literals. The arrays are reused. */
export type Sink = (args: Int32Array, body: Int32Array, size: number) => void;

export interface Target {
  terms: Term[];
  sink: Sink;
  /** The atoms that the sink may add. */
  provides: Atom[];
  /** The sink only derives the one atom that it provides, which a ground clause can do without it. */
  derives?: boolean;
  /** The sink only forbids the body. */
  forbids?: boolean;
}

export interface Clause extends Target {
  goals: Goal[];
  at: number;
}

/** How a statement declares its atoms. A use gives a node, about which the stage answers questions. */
export interface Linker {
  provide(atom: Atom | Value): void;
  use(atom: Atom | Value, positive: boolean): number;
}

/** The component that is being ground. */
export interface Stage {
  /** Whether the node is on a positive cycle through this component, so that its atoms are still being found. */
  isOpen(node: number): boolean;
  /** Whether the node does not depend on this component in any way. */
  isSettled(node: number): boolean;
  /** Runs the current statement again after each change of the predicate. */
  subscribe(predicate: Predicate): void;
  /** Runs the current statement again when the atom is derived. */
  waitFor(atom: Value): void;
}

export interface Statement {
  readonly at: number;
  /** It runs only when the others of its component have nothing left to do. */
  readonly late?: boolean;
  link(linker: Linker): void;
  run(stage: Stage): void;
  /** Called when its component is complete. */
  finish?(): void;
}

export function silent(atom: Atom): AtomGoal {
  return { kind: "atom", predicate: atom.predicate, args: atom.args, sign: 0, silent: true };
}

/** The goals as they only select instances. `not not` selects nothing until its predicate is complete. */
export function silenced(goals: readonly Goal[]): Goal[] {
  return goals.flatMap((goal): Goal[] => {
    if (goal.kind !== "atom") return [goal];
    return goal.sign === 2 ? [] : [{ ...goal, silent: true }];
  });
}
