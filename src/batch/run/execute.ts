import { counted } from "../compare/words.js";
import type { Job } from "../plan.js";
import { ResultsFile } from "../results/results-file.js";
import { isDisturbed, isSolved, keyOf, STATUSES, type Row } from "../results/results.js";
import { isOutdated } from "./environment.js";
import { runLocally } from "./local-executor.js";
import { runOnSlurm, type SlurmSettings } from "./slurm/executor.js";
import { stopSignal } from "./stop-signal.js";

export const REPEATABLE = [...STATUSES, "outdated"] as const;
export type Repeatable = (typeof REPEATABLE)[number];

export interface ExecutionSettings {
  parallel: number;
  /** Undefined runs the jobs on this machine. */
  slurm: SlurmSettings | undefined;
  /** The kinds of rows whose runs are done again. */
  repeat: readonly Repeatable[];
  /** Of the planned runs. It is kept up to date. */
  tally: { done: number; solved: number };
  tell(news: string): void;
}

export interface Execution {
  /** The rows of the planned runs, in their order. */
  rows: Row[];
  /** How many of them were in the file already. */
  resumed: number;
  /** The runs that have no row, or only the one that was to be repeated. */
  missing: number;
}

function outdatedNews(rows: readonly Row[]): string {
  const makers = new Set(rows.map(({ environment }) => environment?.solver ?? "a release that recorded no version"));
  const origin = `another version or build than would run now (${[...makers].join("; ")})`;
  return `warning: keeping ${counted(rows.length, "row")} from ${origin}; --repeat=outdated does those runs again`;
}

/** The rows that do not count as done. */
async function rowsToRepeat(rows: readonly Row[], { repeat, tell }: ExecutionSettings): Promise<Set<Row>> {
  const due = new Set(rows.filter((row) => isDisturbed(row) || repeat.includes(row.status)));
  const outdated: Row[] = [];
  for (const row of rows) if (!due.has(row) && (await isOutdated(row))) outdated.push(row);
  if (repeat.includes("outdated")) for (const row of outdated) due.add(row);
  else if (outdated.length > 0) tell(outdatedNews(outdated));
  return due;
}

/** Does the jobs that have no lasting row in `out` yet, until all are done or a signal comes. */
export async function executeJobs(jobs: Job[], out: string, settings: ExecutionSettings): Promise<Execution> {
  const { parallel, slurm, tally, tell } = settings;
  const signal = stopSignal();
  const results = new ResultsFile(out);
  try {
    const planned = new Map(jobs.map((job, i) => [keyOf(job), i]));
    const rowOf = jobs.map((job) => results.find(job));
    const finished = (): Row[] => rowOf.filter((row) => row !== undefined);
    const due = await rowsToRepeat(finished(), settings);
    const isDone = (row: Row | undefined): boolean => row !== undefined && !due.has(row) && !isDisturbed(row);
    const pending = (): Job[] => jobs.filter((_, i) => !isDone(rowOf[i]));
    const kept = finished().filter(isDone);
    Object.assign(tally, { done: kept.length, solved: kept.filter(isSolved).length });
    const record = (row: Row): void => {
      const earlier = results.find(row);
      // A cluster's folder may still hold the very row that is to be repeated.
      if (isDone(earlier) || (earlier && JSON.stringify(earlier) === JSON.stringify(row))) return;
      results.put(row);
      const place = planned.get(keyOf(row));
      if (place === undefined) return;
      rowOf[place] = row;
      tally.done += Number(isDone(row));
      tally.solved += Number(isSolved(row));
    };
    let hasChanged = false;
    const goesOnChanged = ({ files }: Job): boolean => {
      if (!hasChanged) tell(`warning: an input has changed since the batch began, in or below: ${files.join(" ")}`);
      return (hasChanged = true);
    };
    if (slurm) await runOnSlurm(slurm, { pending, record, tell }, signal);
    else await runLocally(pending(), { parallel, record, goesOnChanged }, signal);
    const rows = finished().filter((row) => !due.has(row));
    return { rows, resumed: kept.length, missing: jobs.length - rows.length };
  } finally {
    results.close();
  }
}
