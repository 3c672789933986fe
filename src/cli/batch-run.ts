import { statSync } from "node:fs";
import { InputError, inputError, Interrupted, isAllocationFailure, MemoryError } from "../base/errors.js";
import type { Job } from "../batch/plan.js";
import { bareOutcome, type Outcome, type Status } from "../batch/results.js";
import { RunControl } from "../batch/run-control.js";
import { anyBackend } from "../solve/any-backend.js";
import { Run } from "../solve/solve.js";
import { Summary, type Answer } from "../solve/summary.js";
import { RUN_LIMITS, RUN_OPTIONS } from "./batch-options.js";
import { formatDiagnostic } from "./diagnostics.js";
import { readProgram } from "./input.js";
import { parseArguments } from "./options.js";
import { solveSettings } from "./solve-options.js";

const OPTIONS = { ...RUN_OPTIONS, ...RUN_LIMITS };
let last: { key: string; parsed: ReturnType<typeof parseArguments<typeof OPTIONS>> } | undefined;

/** Parsing takes as long as solving a small program, and neighbouring jobs mostly have the same options. */
function parsedOptions(options: string[]): NonNullable<typeof last>["parsed"] {
  const key = JSON.stringify(options);
  if (last?.key !== key) last = { key, parsed: parseArguments(options, OPTIONS) };
  return last.parsed;
}

function refuseSpecialFiles(paths: string[]): void {
  for (const path of paths) {
    let special = false;
    try {
      special = !statSync(path).isFile();
    } catch {
      // Reading it will say what is wrong.
    }
    if (special)
      throw inputError(`${path} is not a plain file`, "save the program, since a batch reads it more than once");
  }
}

function statusOf({ result, exhausted, hasEnoughAnswers }: Summary): Status {
  if (result === "UNKNOWN" || !(exhausted || hasEnoughAnswers)) return "unknown";
  return result === "OPTIMUM FOUND" ? "optimum" : result === "SATISFIABLE" ? "satisfiable" : "unsatisfiable";
}

function failureOf(error: unknown): [Status, string | null] {
  if (error instanceof Interrupted) return ["timeout", null];
  if (error instanceof InputError) return ["error", error.diagnostics.map(formatDiagnostic).join("").trimEnd()];
  const { message } = error as Error;
  return error instanceof MemoryError || isAllocationFailure(error)
    ? ["memout", message]
    : ["crash", `internal error: ${message}`];
}

function findings(summary: Summary): Partial<Outcome> {
  const { answers, exhausted, optimisation, consequences, calls, sizes, counters } = summary;
  const isCount = exhausted && calls === 1 && !optimisation?.costs && !consequences;
  const lowerBound = optimisation?.proven ? optimisation.costs : exhausted ? undefined : optimisation?.lowerBound;
  return {
    answers,
    count: isCount ? answers : null,
    costs: optimisation?.costs ?? null,
    lowerBound: lowerBound ?? null,
    size: "Rules" in sizes ? { atoms: sizes.Atoms, rules: sizes.Rules } : null,
    statistics: Object.fromEntries(Object.entries(counters).map(([label, count]) => [label.toLowerCase(), count])),
  };
}

/** Solves a job in this process. Whatever goes wrong becomes its outcome. */
export async function solveJob(job: Job): Promise<Outcome> {
  const { options, given } = parsedOptions(job.options);
  const control = new RunControl(job.limits);
  const answerSets: Outcome["answerSets"] = options.answers ? [] : null;
  const keep = (answer: Answer): void => void answerSets?.push({ atoms: answer.atoms(), costs: answer.costs ?? null });
  let run: Run | undefined;
  let ground: number | undefined;
  let ending: [Status, string | null];
  try {
    refuseSpecialFiles(job.files);
    const paths = job.files.map((path) => (path === "-" ? "./-" : path));
    run = new Run(
      await readProgram(paths, options, control),
      { ...solveSettings(options, given), countsOnly: !options.answers },
      control,
      anyBackend,
    );
    ground = control.seconds;
    ending = [statusOf(await run.solve(keep)), null];
  } catch (error) {
    ending = failureOf(error);
  }
  const total = control.seconds;
  const { translate = null, search = null } = run?.summary.seconds ?? {};
  return {
    ...bareOutcome(ending[0], total, ending[1]),
    ...findings(run?.summary ?? new Summary()),
    seconds: { total, ground: ground ?? total, translate, search },
    peakMegabytes: control.peakMegabytes,
    answerSets,
  };
}
