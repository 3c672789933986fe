export type Dialect = "lparse" | "gringo";

export const DOMAIN_MODES = ["facts", "none", "positive", "all"] as const;

export const PREFERENCE_ORDERS = ["pareto", "inclusion", "cardinality"] as const;

/** "unlinked" lets an atom be true without its twin, and "total" allows no undefined atom. */
export type PartialMode = "all" | "fewest" | "unlinked" | "total";

/** By the value of lparse's -r. */
export const LPARSE_PARTIAL_MODES = new Map<string, PartialMode>([
  ["1", "unlinked"],
  ["2", "all"],
  ["3", "total"],
]);

/** The flags of lparse that apply to both dialects. */
export interface ExtensionFlags {
  preference?: (typeof PREFERENCE_ORDERS)[number];
  degrees?: boolean;
  partial?: PartialMode;
}

/** The flags that only lparse has. Giving any is evidence for its dialect; `#option` lines set them too. */
export interface LparseFlags extends ExtensionFlags {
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
  "allow-inconsistent-answers": "inconsistent answers",
  "totalize-negations": "total classical negation",
  "ground-file": "adding to an earlier ground program",
  "atom-file": "a separate symbol table",
  "only-facts": "printing only the domain",
  "check-tightness": "marking tight programs",
} as const;
