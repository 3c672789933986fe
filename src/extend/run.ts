import type { Control } from "../base/control.js";
import type { LoadedProgram, SourceProgram } from "../load/load.js";
import type { AnswerReader } from "../solve/call.js";
import type { BackendMaker } from "../solve/core-backend.js";
import type { SolveSettings } from "../solve/settings.js";
import { Run } from "../solve/solve.js";
import { Summary } from "../solve/summary.js";
import type { Scripts } from "./scripts.js";

export type ScriptedProgram = LoadedProgram & { scripts: Scripts };

export interface AnyRun {
  readonly summary: Summary;
  /** `onCall` marks the start of each call. The last has no search if `main` ends by changing the program. */
  solve(onAnswer: AnswerReader, onCall?: (hasSearch?: boolean) => void): Promise<Summary>;
}

/** What solves the program: its script's `main`, or else a plain run. */
export function runOf(
  loaded: ScriptedProgram,
  settings: SolveSettings,
  control: Control,
  makeBackend?: BackendMaker,
): AnyRun {
  const { scripts } = loaded;
  if (!scripts.hasMain) return new Run(loaded, settings, control, makeBackend);
  const summary = new Summary();
  const solve: AnyRun["solve"] = async (onAnswer, onCall) => {
    const setup = { settings, summary, makeBackend, onAnswer, onCall };
    const main = scripts.controls.openMain(loaded as SourceProgram, setup);
    try {
      await scripts.runMain();
      await main.end();
    } finally {
      await scripts.controls.dispose();
    }
    return summary;
  };
  return { summary, solve };
}
