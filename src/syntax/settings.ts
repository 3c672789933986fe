export type Dialect = "lparse" | "gringo";

export const DOMAIN_MODES = ["facts", "none", "positive", "all"] as const;

/** The flags that only lparse has. Giving any is evidence for its dialect; `#option` lines set them too. */
export interface LparseFlags {
  domains?: (typeof DOMAIN_MODES)[number];
  defaultWeight?: number;
  /** `abs`, `eq` and the like are ordinary names. */
  plainBuiltins?: boolean;
  trueNegation?: boolean;
  disjunction?: boolean;
  dropQuotes?: boolean;
  separateWeights?: boolean;
  allSymbols?: boolean;
  semantics?: "lparse" | "conditional";
}

/** The flags of lparse that are refused, with what each is for. */
export const UNSUPPORTED_FLAGS = {
  partial: "partial models",
  priorities: "ordered disjunction",
  "pareto-optimal": "ordered disjunction",
  "inclusion-optimal": "ordered disjunction",
  "cardinality-optimal": "ordered disjunction",
  "allow-inconsistent-answers": "inconsistent answers",
  "totalize-negations": "total classical negation",
  "ground-file": "adding to an earlier ground program",
  "atom-file": "a separate symbol table",
  "only-facts": "printing only the domain",
  "check-tightness": "marking tight programs",
} as const;
