/** Each diagnostic has one of these names, which stay as they are when its wording changes. */
import { ANALYSIS_ERRORS, ANALYSIS_WARNINGS } from "./analysis-codes.js";
import { LANGUAGE_ERRORS, LANGUAGE_WARNINGS } from "./language-codes.js";

export const ERROR_CODES = [
  ...LANGUAGE_ERRORS,
  ...ANALYSIS_ERRORS,
  "invalid-option",
  "incompatible",
  "unsupported",
  "missing-file",
  "unreadable-file",
  "unwritable-file",
  "damaged-file",
  "invalid-atom",
  "unknown-part",
  "invalid-results",
  "too-large",
  "out-of-memory",
  "script-failed",
  "script-not-allowed",
  "solver-failed",
  "cluster-failed",
  "internal",
] as const;

export const WARNING_CODES = [
  ...LANGUAGE_WARNINGS,
  ...ANALYSIS_WARNINGS,
  "no-effect",
  "empty-input",
  "header-mismatch",
  "include-shadowed",
  "information-lost",
  "depends-on-bound",
  "stopped",
] as const;

export type WarningCode = (typeof WARNING_CODES)[number];
export type Code = (typeof ERROR_CODES)[number] | WarningCode;
