/** What the analyses find. The library returns these, and the commands print them as JSON. */
import type { Citation } from "../base/citation.js";

export interface Flaw {
  /**
   * "shown": the program would show an atom that is not given, or does not show one that is. "cycle": constraints of
   * `&diff` or `#edge` apply that cannot hold together. "beaten": it is an answer set, but not a preferred one.
   */
  kind: "violated" | "unsupported" | "unfounded" | "shown" | "cycle" | "beaten";
  message: string;
  /** The atoms that a violated rule calls for, the values that violate it, the unsupported atom, the loop, or a better answer set. */
  atoms: string[];
  /** The violated rule, or those that would have to derive the atoms. */
  rules: Citation[];
}

export interface Verdict {
  /** Whether some answer set shows just these atoms. It has to be a preferred one, but need not be optimal. */
  isAnswerSet: boolean;
  /** If so, and the program has objectives: the least costs found for such an answer set, the most important first. */
  costs?: number[];
  /** If not: what is wrong. It is empty only if time ran out. */
  flaws: Flaw[];
  /** If not, but some answer set shows these atoms and more: the further ones. */
  missing?: string[];
}

/** One rule's part in a step. */
export interface Reason {
  rule: Citation;
  /** The atoms whose values make the rule apply, or keep it from applying. Each has a step of its own. */
  causes: string[];
  /** For a rule that has no instance for the atom: why not. */
  obstacle?: string;
}

export interface Step {
  atom: string;
  value: boolean;
  /**
   * True atoms have "fact", "rule" or "choice". False ones have "choice" (it was not taken), "unsupported" (no rule for
   * it applies), "unfounded" (its rules wait for each other) or "constraint" (it would violate a rule). A theory atom in a
   * body has "theory": no rule decides it, but for `&diff` the values do.
   */
  kind: "fact" | "rule" | "choice" | "unsupported" | "unfounded" | "constraint" | "assumption" | "theory";
  reasons: Reason[];
  /** With "unfounded": the atoms that wait for each other. */
  loop?: string[];
  /** With "choice", if no answer set gives the atom the other value: constraints that together rule that out. */
  forcedBy?: Citation[];
  /** No part of the derivation: constraints that this value takes part in, each with the atoms that keep it satisfied. */
  constraints: { rule: Citation; satisfiedBy: string[] }[];
}

export interface Explanation {
  /** The step of the atom that was asked about comes first, and each step comes before those of its causes. */
  steps: Step[];
  /** The atoms whose values are assumed. */
  assumptions: string[];
  /** False if time ran out before each assumption was shown to be needed. */
  minimal: boolean;
}

export interface Conflict {
  /** Facts and instances of rules that cannot hold together, whichever of the other rules apply. */
  rules: Citation[];
  /** The other source rules that can derive the atoms which those need. */
  definitions: Citation[];
  /** Present if no constraint is to blame, but an odd loop: atoms that admit no answer set, whatever the others are. */
  blocker?: string[];
  /**
   * Present if `rules` are instances of `&diff` or `#edge`: they form one cycle, in this order, or each answer set of
   * the other rules has one of several.
   */
  cycles?: "one" | "several";
  /** False if time ran out before each part was shown to be needed. */
  minimal: boolean;
}

/** The answer set that a finding is about. */
export interface FoundAnswer {
  /** Its shown atoms. */
  answer: string[];
  /** Of a partial model. */
  undefined?: string[];
  /** Present if it was given, and other answer sets fit that too: the hidden atoms that this one has chosen. */
  several?: { hidden: string[] };
}

export type Finding =
  /** In a partial model, an atom that is not true has `twin`, which derives whether it is undefined or false. */
  | ({ kind: "derivation"; twin?: Explanation } & FoundAnswer & Explanation)
  | ({ kind: "conflict" } & Conflict)
  /** No atom was asked about, and there is no conflict. */
  | ({ kind: "satisfiable" } & FoundAnswer)
  /** The given atoms are no answer set. */
  | { kind: "flaws"; flaws: Flaw[] };

export const NOTIONS = ["visible", "projected", "modular", "strong", "uniform"] as const;
export type Notion = (typeof NOTIONS)[number];

export interface Counterexample {
  /** The shown atoms of an answer set. */
  atoms: string[];
  /** Of a partial model. */
  undefined?: string[];
  /** The program that has it. */
  side: "first" | "second";
  /** If the other has answer sets with these atoms too, but fewer: how many. */
  others?: number;
  /** If the other has it too, but not at these costs, or not as often. */
  costs?: number[];
  /** With "modular", "strong" and "uniform": the rules to add to both programs for the difference to show. */
  context?: string[];
  /** If the other has no such answer set, and one near it is easily found: how that one differs. */
  nearest?: { lacks: string[]; adds: string[] };
}

export interface Equivalence {
  equivalent: boolean;
  /** Present if they are equivalent only for want of rules or of answer sets. The first note says which. */
  vacuous?: true;
  notion: Notion;
  /** "enumeration" is used where hidden atoms make the translation unsound. */
  method: "translation" | "enumeration";
  counterexample?: Counterexample;
  /** What qualifies the verdict, in words. */
  notes: string[];
}
