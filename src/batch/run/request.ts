/** What our own runs and those of outside solvers share. */
import { statSync } from "node:fs";
import type { Control } from "../../base/control.js";
import { formatDiagnostic } from "../../base/diagnostics.js";
import { InputError, inputError, Interrupted, isAllocationFailure, MemoryError } from "../../base/errors.js";
import type { ScriptedProgram } from "../../extend/run.js";
import type { SolveSettings } from "../../solve/settings.js";
import { ending, type Ending } from "../results/results.js";
import type { Exported, Format } from "./outside/command.js";

/** What a job's options ask for. They are words of the command line, which alone knows how to read them. */
export interface JobRequest {
  settings: SolveSettings;
  load(paths: string[], control: Control): Promise<ScriptedProgram>;
  /** Grounds the files, and writes the program for another solver. */
  export(paths: string[], format: Format, write: (bytes: Uint8Array) => void, control: Control): Promise<Exported>;
}
export type OptionReader = (options: string[]) => JobRequest;

/** The paths in a form that is not taken for standard input. */
export function plainFiles(paths: string[]): string[] {
  for (const path of paths) {
    let special = false;
    try {
      special = !statSync(path).isFile();
    } catch {
      // Reading it will say what is wrong.
    }
    if (special) {
      const hint = "save the program, since a batch reads it more than once";
      throw inputError("unreadable-file", `${path} is not a plain file`, hint);
    }
  }
  return paths.map((path) => (path === "-" ? "./-" : path));
}

export function endingAt(error: unknown): Ending {
  if (error instanceof Interrupted)
    return error.reason === "signal" ? ending("crash", error.message, "surroundings") : ending("timeout");
  if (error instanceof InputError) {
    const text = error.diagnostics.map(formatDiagnostic).join("").trimEnd();
    return ending("error", text, error.diagnostics[0].code === "unwritable-file" ? "surroundings" : "run");
  }
  const { message } = error as Error;
  return error instanceof MemoryError || isAllocationFailure(error)
    ? ending("memout", message)
    : ending("crash", `internal error: ${message}`);
}
