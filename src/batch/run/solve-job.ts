import { statSync } from "node:fs";
import { InputError, inputError, Interrupted, isAllocationFailure, MemoryError } from "../../base/errors.js";
import type { Watchdog } from "../../platform/watchdog/watchdog.js";
import type { Job } from "../plan.js";
import { bareOutcome, withinTotal, type Outcome, type Status } from "../results/results.js";
import { RunControl } from "./run-control.js";
import type { Control } from "../../base/control.js";
import { runOf, type AnyRun, type ScriptedProgram } from "../../extend/run.js";
import type { SolveSettings } from "../../solve/settings.js";
import { anyBackend } from "../../solve/any-backend.js";
import { Summary, type Answer } from "../../solve/summary.js";
import { formatDiagnostic } from "../../base/diagnostics.js";

/** What a job's options ask for. They are words of the command line, which alone knows how to read them. */
export interface JobRequest {
  settings: SolveSettings;
  load(paths: string[], control: Control): Promise<ScriptedProgram>;
}
export type OptionReader = (options: string[]) => JobRequest;

function refuseSpecialFiles(paths: string[]): void {
  for (const path of paths) {
    let special = false;
    try {
      special = !statSync(path).isFile();
    } catch {
      // Reading it will say what is wrong.
    }
    if (special)
      throw inputError(
        "invalid-option",
        `${path} is not a plain file`,
        "save the program, since a batch reads it more than once",
      );
  }
}

function failureOf(error: unknown): [Status, string | null] {
  if (error instanceof Interrupted) return error.reason === "signal" ? ["crash", error.message] : ["timeout", null];
  if (error instanceof InputError) return ["error", error.diagnostics.map(formatDiagnostic).join("").trimEnd()];
  const { message } = error as Error;
  return error instanceof MemoryError || isAllocationFailure(error)
    ? ["memout", message]
    : ["crash", `internal error: ${message}`];
}

function findings(summary: Summary): Partial<Outcome> {
  const { answers, exhausted, optimisation, consequences, calls, sizes, counters } = summary;
  const isCount = exhausted && calls === 1 && !optimisation?.costs && !consequences;
  return {
    answers,
    count: isCount ? answers : null,
    costs: optimisation?.costs ?? null,
    lowerBound: summary.lowerBound ?? null,
    size: "Rules" in sizes ? { atoms: sizes.Atoms, rules: sizes.Rules } : null,
    statistics: Object.fromEntries(Object.entries(counters).map(([label, count]) => [label.toLowerCase(), count])),
  };
}

/** Solves a job in this process. Whatever goes wrong becomes its outcome. */
export async function solveJob(job: Job, readOptions: OptionReader, watchdog: Watchdog): Promise<Outcome> {
  const control = new RunControl(job.limits, watchdog);
  let answerSets: Outcome["answerSets"] = null;
  const keep = (answer: Answer): void =>
    void answerSets?.push({ atoms: answer.atoms(), costs: answer.costs ?? null, ...answer.details() });
  let loaded: ScriptedProgram | undefined;
  let run: AnyRun | undefined;
  let ground: number | undefined;
  let ending: [Status, string | null];
  try {
    const { settings, load } = readOptions(job.options);
    if (!settings.countsOnly) answerSets = [];
    refuseSpecialFiles(job.files);
    const paths = job.files.map((path) => (path === "-" ? "./-" : path));
    loaded = await load(paths, control);
    run = runOf(loaded, settings, control, anyBackend);
    ground = control.seconds;
    const { isFinished, status } = await run.solve(keep);
    ending = [isFinished ? status : "unknown", null];
  } catch (error) {
    ending = failureOf(error);
  }
  const total = control.seconds;
  loaded?.scripts.close();
  const { ground: laterSteps = 0, translate = null, search = null } = run?.summary.seconds ?? {};
  return {
    ...bareOutcome(ending[0], total, ending[1]),
    ...findings(run?.summary ?? new Summary()),
    seconds: withinTotal({ total, ground: (ground ?? total) + laterSteps, translate, search }),
    peakMegabytes: control.peakMegabytes,
    answerSets,
  };
}
