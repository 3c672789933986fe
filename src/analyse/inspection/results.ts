/** What `inspect` finds. The library returns it, and the command prints it as JSON. */
import type { Citation } from "../../base/citation.js";

export interface RuleSize {
  /** Absent for what several statements share: the conditions of costs and of `#show`, and classical negation. */
  rule?: Citation;
  /** How many ground rules it has become, and how many literals those have. */
  rules: number;
  literals: number;
}

/** The positive loops through the same predicates. A loop is a largest set of atoms that all depend on each other. */
export interface Loop {
  predicates: string[];
  count: number;
  /** The atoms of the largest. */
  atoms: string[];
  /** The source rules that close them. */
  rules: Citation[];
  /** A disjunction with two atoms in one of them, if there is one. */
  headCycle?: Citation;
}

/** A cycle through an odd number of negations. An answer set needs one of its handles. */
export interface OddCycle {
  /** Each depends on the next, and the last on the first. */
  atoms: string[];
  rules: Citation[];
  /** The other open literals of those rules. One that is false may break the cycle. */
  andHandles: string[];
  /** The other rules for its atoms. One whose body holds may break the cycle. */
  orHandles: { atom: string; body: string; rule: Citation }[];
  /** How many separate parts of the program have such a cycle through the same source rules. */
  count: number;
}

export interface Dependency {
  /** A predicate, or an atom if the program is taken as written. ":-" stands for the constraints. */
  from: string;
  on: string;
  negative: boolean;
  /** It is part of a positive loop. */
  loop: boolean;
}

export interface Constraints {
  /** Of `&diff`, and of `#edge`. */
  variables: number;
  nodes: number;
  /** How many inequalities and edges the well-founded model makes apply, and leaves open. */
  certain: number;
  open: number;
  /** Certain ones that cannot hold together, in their order. */
  cycle?: Citation[];
}

export interface Inspection {
  /** True for a small program without variables. Any other is taken as grounding has simplified it. */
  asWritten: boolean;
  size: { rules: number; literals: number };
  /** The 100 largest source rules, the largest first. A ground file has none. */
  rules: RuleSize[];
  /** How many atoms the well-founded model makes true, makes false and leaves open. */
  wellFounded: { true: number; false: number; open: number };
  /** A constraint that the well-founded model violates, so that there is no answer set. */
  violated?: Citation;
  /** Present if the program has `&diff` or `#edge`. All else is of its rules alone. */
  constraints?: Constraints;
  tight: boolean;
  /** Those of at most 100 sets of predicates, the largest first. */
  loops: Loop[];
  /** At most 100, among the open atoms. Those without a handle come first. */
  oddCycles: OddCycle[];
  /** The atoms under `not`, and those of choices and disjunctions. No two answer sets agree on all of them. */
  backdoor: string[];
  dependencies: Dependency[];
  /** If asked for: the kernel form, as a program. */
  kernel?: string;
  /** If asked for: the atoms of each extra-model. */
  extraModels?: string[][];
  /** For each of those, the atoms that it does not derive, though it cannot assume them false. */
  undecided?: string[][];
  /** False if there may be more extra-models. */
  allExtraModels?: boolean;
}

export const MOST_FINDINGS = 100;
