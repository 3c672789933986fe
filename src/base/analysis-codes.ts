/** The codes of the analyses and of Petri nets. */
export const ANALYSIS_ERRORS = ["invalid-question", "invalid-net"] as const;

export const ANALYSIS_WARNINGS = ["analysis-partial"] as const;
