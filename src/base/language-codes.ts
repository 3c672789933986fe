/** The codes of what is wrong with a program's text or its grounding. */
export const LANGUAGE_ERRORS = ["syntax", "unsafe-variable", "invalid-statement"] as const;

export const LANGUAGE_WARNINGS = [
  "atom-undefined",
  "operation-undefined",
  "file-included",
  "dialects-differ",
  "suspicious",
] as const;
