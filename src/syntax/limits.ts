import { worded, type Hint } from "../base/advice.js";
import type { Code } from "../base/codes.js";

/** The bounds that end a runaway program with a message. docs/limits.md explains each. */
export const LIMITS = {
  inputBytes: 500_000_000,
  /** Of a ground term. */
  termDepth: 50_000,
  /** Of a term with variables or operators, which is handled by recursion. */
  expressionDepth: 500,
  theoryTermDepth: 1_000,
  /** The characters of one term. */
  termText: 20_000_000,
  variablesInRule: 1_000,
  poolAlternatives: 1_000_000,
  intervalSize: 100_000_000,
  atomsOfPredicate: 50_000_000,
  terms: 50_000_000,
  groundLiterals: 400_000_000,
  recursionRounds: 5_000_000,
  aggregateValues: 1_000_000,
  /** The atoms of a `#catom`. Two bit sets of this size must fit into a safe integer. */
  tableDomain: 24,
  /** The rows and cubes met while one table is compiled. */
  tableWork: 5_000_000,
  diagnostics: 20,
} as const;

/** A fault found by code that does not know the place; its caller adds that. */
export class Fault extends Error {
  constructor(
    readonly code: Code,
    readonly phrasing: Hint,
    readonly hint?: Hint,
    readonly at?: number,
    /** Where what is meant ends, if that is not the term or statement which begins at `at`. */
    readonly end?: number,
  ) {
    super(worded(phrasing));
  }
}

export function withCommas(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}
