/** The public library. docs/library.md describes it. Whatever is exported here must keep working in every release. */
export { abstract, answerSets, check, equivalent, explain, ground, inspect, solve } from "./api/calls.js";
export { MemoryLimitError, ProgramError, TimeLimitError, WasmodelsError } from "./api/errors.js";
export { createSession } from "./api/session.js";
export { symbol, type SymbolTerm, type Term } from "./extend/terms.js";

export type { Abstraction } from "./analyse/abstraction/results.js";
export type { Inspection } from "./analyse/inspection/results.js";
export type {
  Conflict,
  Counterexample,
  Equivalence,
  Explanation,
  Finding,
  Flaw,
  Step,
  Verdict,
} from "./analyse/results.js";
export type {
  AbstractOptions,
  AnswerSet,
  Atom,
  Diagnosed,
  Program,
  Progress,
  Session,
  SolveResult,
  SourceFile,
} from "./api/types.js";
export type { EquivalenceOptions, ExplainOptions, GroundOptions, InspectOptions, ProgramOptions } from "./api/types.js";
export type {
  CheckOptions,
  GivenAnswer,
  GrowthOptions,
  Part,
  QueryOptions,
  SessionOptions,
  SolveOptions,
} from "./api/types.js";
export type { Functions } from "./extend/javascript.js";
export type { Citation } from "./base/citation.js";
export type { Diagnostic } from "./api/diagnostics.js";
export type { Place } from "./base/errors.js";
