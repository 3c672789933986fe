import type { Job } from "../plan.js";
import { ResultsFile } from "../results/results-file.js";
import { isSolved, keyOf, type Row } from "../results/results.js";
import { runLocally } from "./local-executor.js";
import { runOnSlurm, type SlurmSettings } from "./slurm-executor.js";
import { stopSignal } from "./stop-signal.js";

export interface ExecutionSettings {
  parallel: number;
  /** Undefined runs the jobs on this machine. */
  slurm: SlurmSettings | undefined;
  /** Of the planned runs. It is kept up to date. */
  tally: { done: number; solved: number };
  tell(news: string): void;
}

export interface Execution {
  /** The rows of the planned runs, in their order. */
  rows: Row[];
  /** How many of them were in the file already. */
  resumed: number;
  /** The runs that have no row. */
  missing: number;
}

/** Does the jobs that have no row in `out` yet, until all are done or a signal comes. */
export async function executeJobs(jobs: Job[], out: string, settings: ExecutionSettings): Promise<Execution> {
  const { parallel, slurm, tally, tell } = settings;
  const signal = stopSignal();
  const results = new ResultsFile(out);
  const finished = (): Row[] => jobs.flatMap((job) => results.find(job) ?? []);
  const pending = (): Job[] => jobs.filter((job) => !results.find(job));
  const planned = new Set(jobs.map(keyOf));
  const resumed = finished().length;
  Object.assign(tally, { done: resumed, solved: finished().filter(isSolved).length });
  const record = (row: Row): void => {
    if (!results.add(row) || !planned.has(keyOf(row))) return;
    tally.done++;
    tally.solved += Number(isSolved(row));
  };
  try {
    if (slurm) await runOnSlurm(slurm, { pending, record, tell }, signal);
    else await runLocally(pending(), parallel, record, signal);
  } finally {
    results.close();
  }
  const rows = finished();
  return { rows, resumed, missing: jobs.length - rows.length };
}
