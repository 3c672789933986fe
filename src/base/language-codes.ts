/** The codes of what is wrong with a program's text or its grounding. */
export const LANGUAGE_ERRORS = [
  "syntax",
  "unsafe-variable",
  "invalid-statement",
  "invalid-constant",
  "invalid-theory",
  "invalid-difference",
] as const;

export const LANGUAGE_WARNINGS = [
  "atom-undefined",
  "signature-undefined",
  "operation-undefined",
  "file-included",
  "dialects-differ",
  "suspicious",
  "late-weight",
  "uninterpreted-theory",
  "numbered-variables",
  "unbounded-variable",
] as const;
