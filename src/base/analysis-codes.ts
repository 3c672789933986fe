/** The codes of the analyses and of Petri nets. */
export const ANALYSIS_ERRORS = [
  "unknown-name",
  "no-such-step",
  "no-answer-set",
  "invalid-sort",
  "defined-input",
  "invalid-net",
  "unsupported-net",
  "unsafe-net",
  "invalid-formula",
] as const;

export const ANALYSIS_WARNINGS = ["costs-ignored", "several-answers", "unknown-atom"] as const;
