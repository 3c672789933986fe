import { writeSync } from "node:fs";
import { resolve } from "node:path";
import { inputError } from "../base/errors.js";
import { csvFile, csvText } from "../batch/csv.js";
import type { DerivedFile } from "../batch/files.js";
import { runLocally } from "../batch/local-executor.js";
import type { Job } from "../batch/plan.js";
import { ResultsFile } from "../batch/results-file.js";
import { isSolved, keyOf, type Row } from "../batch/results.js";
import { runOnSlurm, type SlurmSettings } from "../batch/slurm-executor.js";
import { stopSignal } from "../batch/stop-signal.js";
import { counted } from "../batch/tables.js";
import { commandWords } from "./backend-options.js";
import type { EXECUTION_OPTIONS } from "./batch-options.js";
import { printable } from "./batch-summary.js";
import type { OptionValues } from "./options.js";
import { clearProgress, drawProgress } from "./progress.js";

type Options = Omit<OptionValues<typeof EXECUTION_OPTIONS>, "with" | "shard"> & { csv: string | undefined };

export interface Execution {
  /** The rows of the planned runs, in their order. */
  rows: Row[];
  /** How many of them were in the file already. */
  resumed: number;
  /** The runs that have no row. */
  missing: number;
}

const BAR_WIDTH = 24;
const REDRAW_MS = 200;
/** These would hide the job or its output from the submitter. */
const OWN_SBATCH_OPTION = /^(-[aJoMW]|--(array|job-name|output|clusters?|wait|wrap|test-only)(=|$))/;

export function tell(news: string): void {
  clearProgress();
  writeSync(2, `${printable(news)}\n`);
}

function slurmSettings(options: Options, out: string): SlurmSettings | undefined {
  if (options.executor !== "slurm") {
    const idle = options.sbatch.length > 0 ? "sbatch" : options["runs-per-task"] && "runs-per-task";
    if (idle) throw inputError(`--${idle} has no effect with --executor=local`, "add --executor=slurm");
    return undefined;
  }
  const sbatchOptions = options.sbatch.flatMap((written) => {
    const words = commandWords(written);
    if (words?.[0].startsWith("-")) return words;
    throw inputError(`'${written}' is no value for --sbatch`, "give options, as in --sbatch='--partition=long'");
  });
  const own = sbatchOptions.find((word) => OWN_SBATCH_OPTION.test(word));
  if (own)
    throw inputError(
      `sbatch's ${own} cannot be passed on`,
      "leave it out: wasmodels names and follows the array itself",
    );
  return { folder: `${out}.slurm`, sbatchOptions, runsPerTask: options["runs-per-task"], parallel: options.jobs };
}

export function csvBeside(out: string, csv: string | undefined): DerivedFile | undefined {
  if (csv === undefined) return undefined;
  if (resolve(csv) === resolve(out))
    throw inputError(`--csv and the results are both ${csv}`, "give each its own file");
  return csvFile(csv);
}

function progressLine(done: number, solved: number, total: number): string {
  const bar = "#".repeat(Math.floor((BAR_WIDTH * done) / total)).padEnd(BAR_WIDTH, "-");
  return `[${bar}] ${done}/${total} runs, ${solved} solved, ${process.uptime().toFixed(0)} s`;
}

/** Does the jobs that have no row in `out` yet, until all are done or a signal comes. */
export async function execute(jobs: Job[], out: string, options: Options): Promise<Execution> {
  const slurm = slurmSettings(options, out);
  const csv = csvBeside(out, options.csv);
  const signal = stopSignal();
  const results = new ResultsFile(out);
  const finished = (): Row[] => jobs.flatMap((job) => results.find(job) ?? []);
  const pending = (): Job[] => jobs.filter((job) => !results.find(job));
  const planned = new Set(jobs.map(keyOf));
  const resumed = finished().length;
  const tally = { done: resumed, solved: finished().filter(isSolved).length };
  const record = (row: Row): void => {
    if (!results.add(row) || !planned.has(keyOf(row))) return;
    tally.done++;
    tally.solved += Number(isSolved(row));
  };
  const draw = (): void => drawProgress(progressLine(tally.done, tally.solved, jobs.length));
  const redraw = process.stderr.isTTY ? setInterval(draw, REDRAW_MS) : undefined;
  try {
    if (slurm) await runOnSlurm(slurm, { pending, record, tell }, signal);
    else await runLocally(pending(), options.jobs, record, signal);
  } finally {
    clearInterval(redraw);
    clearProgress();
    results.close();
  }
  const rows = finished();
  csv?.write(csvText(rows));
  const missing = jobs.length - rows.length;
  if (missing > 0) tell(`${counted(missing, "run")} of ${jobs.length} not done; the same command resumes`);
  return { rows, resumed, missing };
}
