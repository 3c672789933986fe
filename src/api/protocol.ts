/** The messages between the library's caller and its worker thread. */
import type { Notion } from "../analyse/results.js";
import type { Diagnostic, Place } from "../base/errors.js";
import type { Details } from "../solve/summary.js";
import type { Dialect, ExtensionFlags } from "../syntax/settings.js";
import type { LazyMode } from "../ground/lazy/laziness.js";
import type { SymbolTerm, Term } from "../extend/terms.js";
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
  extensions: ExtensionFlags;
  hasFunctions: boolean;
  /** Only for solving. Without it, every constraint is ground. */
  lazy?: LazyMode;
}

export type Steering = Pick<SessionOptions, "seed" | "heuristic" | "branch">;

export interface Task extends TaskOptions {
  /** Whether each answer is sent as it is found, rather than all at the end. */
  streams: boolean;
}

export interface SentPart {
  name: string;
  args: Term[];
}

export type SessionJob =
  | ({ kind: "query"; task: Task } & Pick<QueryOptions, "assumptions" | "externals">)
  | { kind: "add"; files: SourceFile[] }
  | { kind: "groundParts"; parts: SentPart[] }
  | { kind: "release"; atom: string | SymbolTerm };

export type Job =
  | { kind: "solve"; input: Input; task: Task; steering: Steering }
  | { kind: "open"; input: Input; steering: Steering }
  | { kind: "session"; job: SessionJob }
  | { kind: "ground"; input: Input; format: GroundOptions["format"] }
  | { kind: "check"; input: Input; answer: Atoms; step?: number }
  | { kind: "explain"; input: Input; atom?: Atoms; answer?: Atoms; step?: number }
  | { kind: "abstract"; input: Input; request: Omit<AbstractOptions, keyof ProgramOptions> }
  | { kind: "inspect"; input: Input; request: Pick<InspectOptions, "step" | "kernel" | "extraModels"> }
  | { kind: "equivalent"; sides: [Input, Input]; notion: Notion; inputs: readonly string[]; ignoresCosts: boolean };

export type Atoms = readonly (string | SymbolTerm)[];

export type Request =
  | { kind: "start"; job: Job; seconds: number; megabytes: number }
  /** Replies to "answer", "include" and "lua". */
  | { kind: "more"; file?: SourceFile | LuaEngine }
  | { kind: "stop" };

export interface SentAnswer {
  atoms: string[];
  costs: number[] | undefined;
  details: Details;
  /** Which escapes its strings have. */
  dialect: Dialect;
}

export type SentResult = Omit<SolveResult, "answerSets"> & { answerSets: SentAnswer[] };

export type Failure =
  | { kind: "program"; diagnostics: readonly Diagnostic[] }
  | { kind: "memory"; message: string; place?: Place }
  | { kind: "time" }
  | { kind: "usage" | "fault"; message: string };

export type Reply =
  | { kind: "answer"; answer: SentAnswer }
  | { kind: "include"; path: string; from: string }
  | { kind: "lua" }
  /** The worker blocks until the reply is on the board. */
  | { kind: "call"; name: string; args: Term[]; board: SharedArrayBuffer }
  | { kind: "print"; text: string }
  | { kind: "dialect"; dialect: Dialect | "smodels" | "aspif" | "opb" | "dimacs" | "wcnf" }
  | { kind: "externals"; names: string[] }
  | { kind: "progress"; progress: Progress }
  | { kind: "warning"; warning: Diagnostic }
  /** `isSpent`: the thread has grown so large that it is better ended than used again. */
  | { kind: "done"; value: unknown; isSpent: boolean }
  | { kind: "failed"; failure: Failure; isSpent: boolean };
