import { resolve } from "node:path";
import { inputError } from "../../base/errors.js";
import { csvFile, csvText } from "../../batch/results/csv.js";
import { isDisturbed } from "../../batch/results/results.js";
import { targetOf, type DerivedFile } from "../../batch/files.js";
import { executeJobs, type Execution } from "../../batch/run/execute.js";
import type { Job } from "../../batch/plan.js";
import type { SlurmSettings } from "../../batch/run/slurm/executor.js";
import { counted } from "../../batch/compare/words.js";
import { commandWords } from "../options/backend.js";
import type { EXECUTION_OPTIONS } from "../options/batch.js";
import { printable } from "../output/batch-summary.js";
import type { OptionValues } from "../options/options.js";
import { clearProgress, drawProgress } from "../output/progress.js";
import { stderr } from "../output/stderr.js";

type Given = OptionValues<typeof EXECUTION_OPTIONS>;
type Options = Pick<Given, "executor" | "jobs" | "sbatch" | "runs-per-task"> & Partial<Given> & { csv?: string };

const BAR_WIDTH = 24;
const REDRAW_MS = 200;
/** These would hide the job or its output from the submitter. */
const OWN_SBATCH_OPTION = /^(-[aJoMW]|--(array|job-name|output|clusters?|wait|wrap|test-only)(=|$))/;

export function tell(news: string): void {
  clearProgress();
  stderr.write(`${printable(news)}\n`);
}

function slurmSettings(options: Options, out: string): SlurmSettings | undefined {
  if (options.executor !== "slurm") {
    const idle = options.sbatch.length > 0 ? "sbatch" : options["runs-per-task"] && "runs-per-task";
    if (idle)
      throw inputError("invalid-option", `--${idle} has no effect with --executor=local`, "add --executor=slurm");
    return undefined;
  }
  const sbatchOptions = options.sbatch.flatMap((written) => {
    const words = commandWords(written);
    if (words?.[0].startsWith("-")) return words;
    throw inputError(
      "invalid-option",
      `'${written}' is no value for --sbatch`,
      "give options, as in --sbatch='--partition=long'",
    );
  });
  const own = sbatchOptions.find((word) => OWN_SBATCH_OPTION.test(word));
  if (own)
    throw inputError(
      "invalid-option",
      `sbatch's ${own} cannot be passed on`,
      "leave it out: wasmodels names and follows the array itself",
    );
  if (process.env.SBATCH_CLUSTERS) {
    throw inputError(
      "invalid-option",
      "SBATCH_CLUSTERS would hide the job from squeue",
      "set SLURM_CLUSTERS instead, which is followed",
    );
  }
  return {
    folder: `${targetOf(out)}.slurm`,
    sbatchOptions,
    runsPerTask: options["runs-per-task"],
    parallel: options.jobs,
  };
}

export function csvBeside(out: string, csv: string | undefined): DerivedFile | undefined {
  if (csv === undefined) return undefined;
  if (resolve(targetOf(csv)) === resolve(targetOf(out)))
    throw inputError("invalid-option", `--csv and the results are both ${csv}`, "give each its own file");
  return csvFile(csv);
}

function progressLine(done: number, solved: number, total: number): string {
  const bar = "#".repeat(Math.floor((BAR_WIDTH * done) / total)).padEnd(BAR_WIDTH, "-");
  return `[${bar}] ${done}/${total} runs, ${solved} solved, ${process.uptime().toFixed(0)} s`;
}

/** Does the jobs as the options say, with progress on a terminal. */
export async function execute(jobs: Job[], out: string, options: Options): Promise<Execution> {
  const slurm = slurmSettings(options, out);
  const csv = csvBeside(out, options.csv);
  const tally = { done: 0, solved: 0 };
  const draw = (): void => drawProgress(progressLine(tally.done, tally.solved, jobs.length));
  const redraw = process.stderr.isTTY ? setInterval(draw, REDRAW_MS) : undefined;
  const settings = { parallel: options.jobs, slurm, repeat: options.repeat ?? [], tally, tell };
  const execution = await executeJobs(jobs, out, settings).finally(() => {
    clearInterval(redraw);
    clearProgress();
  });
  const { rows, missing } = execution;
  csv?.write(csvText(rows));
  const open = missing + rows.filter(isDisturbed).length;
  if (open > 0) tell(`${counted(open, "run")} of ${jobs.length} not done; the same command resumes`);
  return execution;
}
