import type { LoopGraph } from "../translate/loop-graph.js";
import type { Theory, WeightedSum } from "../translate/theory.js";

export type Verdict = "satisfiable" | "unsatisfiable" | "unknown";

/** For each variable of the theory, 1 if it is true and 0 if not. */
export type Assignment = Uint8Array;

/** The variables on which the models of an enumeration must differ. */
export interface Scope {
  variables: Int32Array;
  /** Their values determine those of all other variables. */
  determinesAll: boolean;
}

/** How far the best cost lies above the lower bound that unsatisfiable cores give, and above the best one known. */
export interface Gaps {
  ofCores: number;
  least: number;
}

/** What an optimisation does next, within this budget: seek an unsatisfiable core, or else a better model. */
export interface Plan {
  seeksCore: boolean;
  budget: number;
  /** Cores lag so far that the bound need not be switched off for them any more. */
  areCoresHopeless: boolean;
}

/** An incremental SAT/PB engine. */
export interface Backend {
  /** Add variables and constraints here at any time: `solve` reads the new records and drains them. */
  readonly theory: Theory;
  /**
   * Seeks a model in which the assumptions hold. "unknown" comes from an incomplete engine that gives up, or from one
   * that counts its effort and has spent `budget`; the others ignore it. Limits end it by an exception.
   */
  solve(assumptions: readonly number[], budget?: number): Promise<Verdict>;
  /** What budgets count: conflicts, or under an aim work of about that size. */
  effort?(): number;
  /** After "satisfiable". It is valid until the next call of `solve` or `excludeModel`. */
  model(): Assignment;
  /** After "unsatisfiable": assumptions that cannot all hold, not always a minimal set. */
  failedAssumptions(): number[];
  /** Sets of these literals that cannot hold together, as far as that shows without search. They may overlap. */
  failingSubsets?(literals: readonly number[]): number[][];
  /** Rules out the last model's values on the scope. From here on, the assumptions and the scope must stay the same. */
  excludeModel(scope: Scope): void;
  /**
   * Has `solve` exclude up to this many models, as `excludeModel` does with a scope that determines all, before it
   * stops at one. Returns how many of those asked for last time it has not met.
   */
  skipModels?(count: number): number;
  /** After "satisfiable": true if it is plain, without search, that no other model is left to enumerate. */
  isOnlyModel?(): boolean;
  /** Makes the engine reject unfounded sets itself, during search. Each call adds components that are new. */
  watchLoops?(graph: LoopGraph): void;
  /** Steers search: tries `literal` before its negation if `setsPhase`, and earlier the greater `activity` is. */
  hint?(literal: number, setsPhase: boolean, activity: number): void;
  /** Makes all decisions obey these statements of the domain heuristic, as wasm/core/search/domain.h lays them out. */
  prefer?(statements: Int32Array): void;
  /**
   * From the first call on, the engine may eliminate variables during `solve`. It brings back one that is used again,
   * at a cost, so name those that later constraints or assumptions are likely to use. A scope's must be named.
   */
  keep?(literals: ArrayLike<number>): void;
  /**
   * Has other threads seek a model under these assumptions, or no longer if undefined, while `solve` is asked other
   * things. When they know, a `solve` with a budget gives up early, and one with these assumptions is quick.
   */
  pursue?(assumptions: readonly number[] | undefined): void;
  /** The task is over, and the theory may grow much before the next. Other threads stop, and later begin afresh. */
  rest?(): void;
  /**
   * Says that the bounds that follow are on this sum, and will be asked for under these assumptions. Undefined ends
   * that. The engine may then search by the linear relaxation, and around its best model.
   */
  aim?(objective: WeightedSum | undefined, assumptions: readonly number[]): void;
  /** Shares the effort under an aim. Call before each question, with whether the last one ran out of its budget. */
  plan?(gaps: Gaps, hasRunOut: boolean): Plan;
  /** Under the aim's assumptions, no model that satisfies the last bound has a higher sum. It may be infinite. */
  reachable?(): number;
  /** Counters for `--stats`, by their labels. */
  statistics(): Record<string, number>;
  dispose(): void;
}

export function holds(model: Assignment, literal: number): boolean {
  return literal > 0 ? model[literal] === 1 : model[-literal] === 0;
}
