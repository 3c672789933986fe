/** The messages between the library's caller and its worker thread. */
import type { Notion } from "../analyse/results.js";
import type { Diagnostic, Place } from "../base/errors.js";
import type { Details } from "../solve/summary.js";
import type { Dialect, ExtensionFlags } from "../syntax/settings.js";
import type { LazyMode } from "../ground/lazy/laziness.js";
import type { SymbolTerm, Term, TermSyntax } from "../extend/terms.js";
import type {
  AbstractOptions,
  GroundOptions,
  InspectOptions,
  LuaEngine,
  ProgramOptions,
  Progress,
  QueryOptions,
  SolveResult,
  SourceFile,
  SessionOptions,
  TaskOptions,
} from "./types.js";

export interface Input extends Pick<ProgramOptions, "dialect" | "semantics"> {
  files: SourceFile[];
  /** Each as `name=value`. */
  constants: string[];
  facts: SymbolTerm[];
  /** The names in the option `facts`, those without rows too. */
  predicates: string[];
  extensions: ExtensionFlags;
  hasFunctions: boolean;
  /** Only for solving. Without it, every constraint is ground. */
  lazy?: LazyMode;
}

export interface Question
  extends TaskOptions, Pick<SessionOptions, "seed" | "heuristic" | "branch" | "preference" | "degrees"> {
  /** Whether each answer is sent as it is found, rather than all at the end. */
  streams: boolean;
}

export interface SentPart {
  name: string;
  args: Term[];
}

/** What alters a session for good. */
export type Change =
  | { kind: "add"; files: SourceFile[] }
  | { kind: "groundParts"; parts: SentPart[] }
  | { kind: "release"; atom: string | SymbolTerm }
  /** A query has ground so many steps of an incremental program. */
  | { kind: "steps"; count: number };

/** A change that has succeeded, with all that it took from the caller. The first entry is for the opening. */
export interface LogEntry {
  change?: Change;
  included: [key: string, file: SourceFile][];
  calls: string[];
}

export type SessionJob =
  | ({ kind: "query"; question: Question } & Pick<QueryOptions, "assumptions" | "externals" | "lazy">)
  | { kind: "open" }
  | Change;

export type Job =
  | { kind: "solve"; input: Input; question: Question }
  /** A thread that is new to the session is given its `past`. */
  | { kind: "session"; job: SessionJob; past?: { input: Input; log: LogEntry[] } }
  | { kind: "ground"; input: Input; format: GroundOptions["format"] }
  | { kind: "check"; input: Input; answer: GivenAtoms; step?: number }
  | { kind: "explain"; input: Input; atom?: Atoms; answer?: GivenAtoms; step?: number }
  | { kind: "abstract"; input: Input; request: Omit<AbstractOptions, keyof ProgramOptions> }
  | { kind: "inspect"; input: Input; request: Pick<InspectOptions, "step" | "kernel" | "extraModels"> }
  | { kind: "equivalent"; sides: [Input, Input]; notion: Notion; inputs: readonly string[]; ignoresCosts: boolean };

export interface GivenAtoms {
  atoms: Atoms;
  costs?: number[];
  undefined?: string;
  hidden?: string;
}

export type Atoms = readonly (string | SymbolTerm)[];

export type Request =
  | { kind: "start"; job: Job; seconds: number; megabytes: number }
  /** Replies to "answer", "batch", "include" and "lua". */
  | { kind: "more"; file?: SourceFile | LuaEngine }
  | { kind: "stop" };

export interface SentAnswer {
  atoms: string[];
  costs: number[] | undefined;
  details: Details;
  syntax: TermSyntax;
}

/** Many answers at once. Each text crosses between the threads only once. */
export interface AnswerBatch {
  /** These supersede the answers of earlier batches. */
  restarts: boolean;
  texts: string[];
  /** For each answer, its number of atoms, and then where each is in `texts`. */
  atoms: Int32Array;
  /** For each answer; empty if none has costs or details. */
  extras: Pick<SentAnswer, "costs" | "details">[];
  syntax: SentAnswer["syntax"];
}

export type SentResult = Omit<SolveResult, "answerSets" | "diagnostics"> & { last: AnswerBatch };

export type Failure =
  | { kind: "program"; diagnostics: readonly Diagnostic[] }
  | { kind: "memory"; message: string; place?: Place }
  | { kind: "time" }
  | { kind: "usage" | "fault"; message: string };

export type Reply =
  | { kind: "answer"; answer: SentAnswer }
  | { kind: "batch"; batch: AnswerBatch }
  | { kind: "include"; path: string; from: string }
  | { kind: "lua" }
  /** The worker blocks until the reply is on the board. */
  | { kind: "call"; name: string; args: Term[]; board: SharedArrayBuffer }
  | { kind: "print"; text: string }
  | { kind: "dialect"; dialect: Dialect | "smodels" | "aspif" | "opb" | "dimacs" | "wcnf" }
  | { kind: "changed"; entry: LogEntry; externals: string[] }
  | { kind: "progress"; progress: Progress }
  | { kind: "warning"; warning: Diagnostic }
  /** `isSpent`: the thread has grown so large that it is better ended than used again. */
  | { kind: "done"; value: unknown; isSpent: boolean }
  | { kind: "failed"; failure: Failure; isSpent: boolean };
