import type { Notion } from "../analyse/results.js";
import type { Diagnostic } from "./diagnostics.js";
import type { Functions } from "../extend/javascript.js";
import type { SymbolTerm, Term } from "../extend/terms.js";

/** A text with the name that messages call it by. */
export interface SourceFile {
  name: string;
  text: string;
}

/** One text or several, in lparse's or gringo's language; or one in smodels, aspif, OPB, DIMACS or WCNF format. */
export type Program = string | SourceFile | readonly (string | SourceFile)[];

/** An atom as an answer set prints it, or as a term. */
export type Atom = string | SymbolTerm;

export interface Progress {
  /** How long the call has worked. */
  seconds: number;
  /** What it is doing, for people to read. */
  message: string;
}

export interface Limits {
  /** Ends the call, which then rejects with the signal's reason. */
  signal?: AbortSignal;
  /** In seconds. The time during which an iterator waits for its reader does not count. */
  timeLimit?: number;
  /** In megabytes, by an estimate of what this call holds. The default is 2048. */
  memoryLimit?: number;
  /** Called about five times a second during a long call. */
  onProgress?: (progress: Progress) => void;
}

/** What "wasmodels/lua" exports. Its members may change with each release. */
export interface LuaEngine {
  wasm: string;
  chunks: string[];
}

export interface ProgramOptions extends Limits {
  /** The default tells them apart by the program's text. */
  dialect?: "auto" | "lparse" | "gringo";
  /** Values for constants, as `-c` gives them. */
  constants?: Readonly<Record<string, Term>>;
  /** For each predicate, its facts: each a list of arguments, or a single one. They are never read as program text. */
  facts?: Readonly<Record<string, Iterable<Term | readonly Term[]>>>;
  /** How to read lparse's recursive weight constraints. */
  semantics?: "lparse" | "conditional";
  /** Reads `a x b` as ordered disjunction, and keeps the answer sets that are preferred in this order. */
  preference?: "pareto" | "inclusion" | "cardinality";
  /** With `preference`: gives each answer set its `degrees`. */
  degrees?: boolean;
  /** Gives partial stable models. "fewest" minimises the number of undefined atoms. Sessions refuse it. */
  partial?: boolean | "fewest";
  /** Gives the file that `#include "path"` names in the file called `from`. Nothing else is ever read. */
  include?: (path: string, from: string) => string | SourceFile | undefined | Promise<string | SourceFile | undefined>;
  /** They serve `@f(X)` and lparse's `function`. In a browser, the page must be cross-origin isolated. */
  functions?: Functions;
  /** For `#script (lua)` after bundling. Otherwise Lua is loaded when a program needs it. */
  lua?: LuaEngine;
  /** Given what a script prints. */
  onPrint?: (text: string) => void;
  onWarning?: (warning: Diagnostic) => void;
  /** Told which language the program was read in, once it is ground. */
  onDialect?(dialect: "lparse" | "gringo" | "smodels" | "aspif" | "opb" | "dimacs" | "wcnf"): void;
}

export interface TaskOptions {
  /** `Infinity`, or 0, is all. By default `solve` finds one, or an optimal one, and `answerSets` finds all. */
  maxAnswers?: number;
  /** "opt" improves up to an optimum, "optN" gives all optima, "enum" all answer sets with their costs. */
  optMode?: "opt" | "optN" | "enum" | "ignore";
  /** A variable of `&diff`, as answers show it in `dl(NAME,VALUE)`. Its value is the most important cost. */
  minimizeVariable?: string;
  /**
   * "brave" and "cautious" give the atoms that are in some answer set, or in all, as one answer. "domRec" gives the
   * answer sets that `#heuristic` makes best by inclusion.
   */
  enumMode?: "brave" | "cautious" | "domRec";
  /** Counts answer sets that show the same atoms, or agree on those of `#project`, once. */
  project?: boolean;
  /** Gives each answer set its `hidden` atoms, so that `explain` can tell it from others that show the same. */
  hidden?: boolean;
}

export interface SessionOptions extends ProgramOptions {
  /** Varies the search. */
  seed?: number;
  /** Which constraints to test answers against instead of grounding them. The default, "auto", takes large ones. */
  lazy?: "auto" | "always" | "never";
  /** Makes `#heuristic` rule the decisions of search. */
  heuristic?: "domain";
  /** Makes search decide first on the atoms under `not` and those of choices. */
  branch?: "backdoor";
}

export interface SolveOptions extends SessionOptions, TaskOptions {}

/** The options that the session was made with are the defaults. Another `lazy` grounds the program again. */
export interface QueryOptions
  extends
    Limits,
    TaskOptions,
    Pick<SessionOptions, "seed" | "lazy" | "heuristic" | "branch" | "preference" | "degrees" | "onWarning"> {
  /** Only answer sets in which these atoms, shown or hidden, have these values. */
  assumptions?: Readonly<Record<string, boolean>>;
  /** Values for `#external` atoms, for this call. The others have the values that the program declares. */
  externals?: Readonly<Record<string, boolean | "free">>;
}

export interface GroundOptions extends ProgramOptions {
  /** The default is "text", which is a program again. */
  format?: "text" | "smodels" | "aspif";
}

/** The shown atoms of an answer set, or the answer set itself. `check` looks only at `atoms` and `undefined`. */
export type GivenAnswer = string | readonly Atom[] | Pick<AnswerSet, "atoms" | "costs" | "undefined" | "hidden">;

export interface CheckOptions extends ProgramOptions {
  /** The step of an incremental program that is meant. The default is the one at which solving stops. */
  step?: number;
}

export interface ExplainOptions extends CheckOptions {
  /** Without it, the finding is a conflict, or that there is none. */
  atom?: Atom;
  /** The default is the one that `solve` gives. Of several that fit it, a cheapest is taken. */
  answer?: GivenAnswer;
}

export interface AbstractOptions extends ProgramOptions {
  /** Atoms, and predicates as "edge/2". */
  omit?: string | readonly Atom[];
  /** Omits the atoms that have one of these terms in them; with `sort`, only as an element of that. */
  omitAbout?: string | readonly Term[];
  /** As "node/1". Without `clusters` or `omitAbout`, its elements are treated as one. */
  sort?: string;
  /** By its name, the members of each cluster. A text may have ranges, as in "1,4..9". */
  clusters?: Readonly<Record<string, string | readonly Term[]>>;
  /** Refines the cells of "cell/2", or of "row/1,column/1", as a quad-tree. */
  grid?: string;
  /** Refines until an answer is concrete or there is none. */
  refine?: boolean;
  /** The default is 1. `Infinity`, or 0, is all. */
  maxAnswers?: number;
  /** Gives each spurious answer its `liberties`. */
  why?: boolean;
  /** Gives the abstract program, and no answers. */
  program?: boolean;
}

export interface InspectOptions extends CheckOptions {
  /** Adds the kernel form. */
  kernel?: boolean;
  /** Adds up to this many extra-models of a normal program. `Infinity`, or 0, is all. */
  extraModels?: number;
}

export interface EquivalenceOptions extends ProgramOptions {
  /** The default is "visible". */
  notion?: Notion;
  /** With "modular": predicates, as "edge/2", whose atoms are inputs besides the `#external` ones. */
  inputs?: readonly string[];
  /** "ignore" leaves costs out of the comparison. */
  optMode?: "opt" | "ignore";
}

export interface AnswerSet {
  /** The shown atoms. */
  readonly atoms: string[];
  /** The same, in the same order, as terms. */
  readonly terms: Term[];
  /** The most important comes first. Absent if the program has no objective. */
  readonly costs?: number[];
  /** With `hidden`, for a source program: the other atoms that hold, except facts, and totals that solving does without. */
  readonly hidden?: string[];
  /** With `partial`: the shown atoms that are neither true nor false. */
  readonly undefined?: string[];
  /** With `degrees`: for each ground ordered rule, its head and the place of its first true option. */
  readonly degrees?: { rule: string; degree: number }[];
}

export interface SolveResult {
  /** "unknown": the time limit came before any answer set or proof. */
  status: "satisfiable" | "unsatisfiable" | "optimum" | "unknown";
  /** When optimising, only the best one found; with "optN", the optimal ones. */
  answerSets: AnswerSet[];
  /** Search has shown that there is nothing more, or nothing better, to find. */
  exhausted: boolean;
  timedOut: boolean;
  /** When optimising: no answer set costs less. */
  lowerBound?: number[];
  /** Of this call alone, in a session too. */
  statistics: { choices: number; conflicts: number };
  /** The warnings of this call. */
  diagnostics: Diagnostic[];
}

/** A result with the warnings of its call. */
export type Diagnosed<T> = T & Pick<SolveResult, "diagnostics">;

/** A `#program` part: its name, or its name and its arguments, as in `["step", 3]`. */
export type Part = string | readonly [name: string, ...args: Term[]];

/** The callbacks default to those that the session was made with. */
export type GrowthOptions = Limits & Pick<ProgramOptions, "include" | "onWarning">;

/** A program that can grow. Calls take turns, and each starts with what the earlier ones have learnt. */
export interface Session {
  /** The atoms that `externals` can set. */
  readonly externals: readonly string[];
  /** Adds text in gringo's language. What belongs to `base` is ground at once, and other parts wait for `ground`. */
  add(program: Program, options?: GrowthOptions): Promise<void>;
  /** Grounds the parts together, as one step. */
  ground(parts: readonly Part[], options?: GrowthOptions): Promise<void>;
  /** Makes an external atom false for good. */
  release(atom: Atom): Promise<void>;
  /** An incremental program goes on from the step that it has reached, until it stops. */
  solve(options?: QueryOptions): Promise<SolveResult>;
  /** Other calls are refused until the iterator has ended. */
  answerSets(options?: QueryOptions): AsyncGenerator<AnswerSet, void>;
  /** Frees its thread and memory. A call that is still running rejects. */
  close(): void;
}
