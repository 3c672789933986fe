/** What loading needs from its surroundings, and what it gives. */
import type { Control } from "../base/control.js";
import type { Diagnostic } from "../base/errors.js";
import type { Features, Use } from "../base/features/features.js";
import type { FormulaFormat } from "../formats/formulas/recognise.js";
import type { Grounder } from "../ground/grounder.js";
import type { Incremental } from "../ground/incremental.js";
import type { Profile } from "../ground/profile.js";
import type { GroundProgram } from "../program/ground-program.js";
import type { Dialect, PartialMode } from "../syntax/settings.js";
import type { SourceMap } from "../syntax/source.js";
import type { ParsedProgram, Signature } from "../syntax/tree.js";
import type { Decompress, InputFile } from "./decode.js";

export interface ScriptRunner {
  /** Runs the program's new scripts, and gives it its functions. Gives the script that grounding is left to, if any. */
  attach(parsed: ParsedProgram, sources: SourceMap): Use | boolean;
}

export interface Host {
  control?: Control;
  warn?(warning: Diagnostic): void;
  /** Finds the file that `#include "path"` names in the file called `from`. One file must always get one name. */
  include?(path: string, from: string): InputFile | undefined;
  decompress?: Decompress;
  /** Adds facts to the program once it is read. */
  extend?(parsed: ParsedProgram, sources: SourceMap): void;
  profile?: Profile;
  scripts?: ScriptRunner;
}

export type GroundForm = "smodels" | "aspif" | FormulaFormat;

export interface LoadedProgram {
  program: GroundProgram;
  dialect: Dialect | GroundForm;
  /** Those of the task and of the program. They go together. */
  features: Features;
  /** For what solving finds to warn of. It heeds -W. */
  warn(warning: Diagnostic): void;
  incremental?: Incremental;
  /** For partial models: the program without twins. */
  original?: { loaded: LoadedProgram; mode: PartialMode };
  /** Some of its rules came ground, so the grounder has no source for them. */
  isJoined?: boolean;
  /** What ground it, unless it came ground. */
  grounder?: Grounder;
  /** The predicates in its heads, so that text that is added is not warned of using them. */
  defined?: Set<Signature>;
}

export type SourceProgram = LoadedProgram & { grounder: Grounder };
