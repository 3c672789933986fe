import { setTimeout as sleep } from "node:timers/promises";
import { inputError, type InputError } from "../../../base/errors.js";
import type { Job } from "../../plan.js";
import { keyOf, type Row } from "../../results/results.js";
import { findProgram } from "../outside/command.js";
import { queuedTasks, type QueuedTask } from "./commands.js";
import { Submission } from "./submission.js";
import { submit, type SlurmSettings } from "./submit.js";

export type { SlurmSettings };

export interface Collector {
  /** The jobs that have no lasting row yet. */
  pending(): Job[];
  /** May be given a row twice. */
  record(row: Row): void;
  tell(news: string): void;
}

/** Each wait is longer than the one before. The controller serves everyone, so it is asked far less than the folder. */
const GATHERING_SECONDS = { first: 0.25, growth: 1.25, longest: 10 };
const ASKING_SECONDS = { first: 2, growth: 2, longest: 60 };
/** A controller that restarts or fails over is back within this time. */
const LONGEST_OUTAGE_SECONDS = 300;

const longer = (wait: number, { growth, longest }: typeof ASKING_SECONDS): number => Math.min(wait * growth, longest);

/** Why the job is not simply running, if it is not. */
function describeQueue(tasks: QueuedTask[]): string | undefined {
  const states = tasks.map(({ state, reason }) => (reason && reason !== "None" ? `${state} (${reason})` : state));
  const isAtWork = tasks.some(({ state }) => state === "RUNNING") || states.includes("");
  return isAtWork ? undefined : `Slurm job ${tasks[0].id} is ${[...new Set(states)].sort().join(" and ")}`;
}

/**
 * Gathers rows as they appear. Returns true once no more can come, since all are there or the job has left the queue.
 * Returns false if the signal comes, or if the job goes on with runs that this command does not need.
 */
async function follow(job: Submission, collector: Collector, signal: AbortSignal, delay: number): Promise<boolean> {
  const receipt = job.receipt;
  const arrived = new Set<string>();
  const told = new Set<string>();
  const gather = (): void => {
    for (const row of job.newRows()) {
      arrived.add(keyOf(row));
      collector.record(row);
    }
  };
  let [nextAsking, askingWait] = [process.uptime() + delay, ASKING_SECONDS.first];
  let failingSince: number | undefined;
  for (let wait = GATHERING_SECONDS.first; !signal.aborted; wait = longer(wait, GATHERING_SECONDS)) {
    gather();
    if (arrived.size >= (receipt.runs ?? Infinity)) return true;
    if (process.uptime() >= nextAsking) {
      const tasks = await queuedTasks(receipt, signal).catch((failure: InputError) => failure);
      askingWait = longer(askingWait, ASKING_SECONDS);
      nextAsking = process.uptime() + askingWait;
      if (signal.aborted) break;
      if (!Array.isArray(tasks)) {
        if (failingSince === undefined)
          collector.tell(`${tasks.message.split("\n")[0]}; trying again for ${LONGEST_OUTAGE_SECONDS} s`);
        failingSince ??= process.uptime();
        if (process.uptime() - failingSince > LONGEST_OUTAGE_SECONDS) throw tasks;
      } else if (tasks.length === 0) {
        job.refreshListing();
        gather();
        return true;
      } else {
        [failingSince, receipt.id] = [undefined, receipt.id ?? tasks[0].id];
        const news = describeQueue(tasks);
        if (news && !told.has(news)) collector.tell(news);
        told.add(news ?? "");
      }
    }
    if (collector.pending().length === 0) break;
    await sleep(1000 * wait, undefined, { signal }).catch(() => undefined);
  }
  return false;
}

/**
 * Takes over what earlier submitters have left, then submits the runs that still have no row. Runs of failed or
 * cancelled tasks stay pending: submitting them again unasked would undo a deliberate scancel.
 */
export async function runOnSlurm(settings: SlurmSettings, collector: Collector, signal: AbortSignal): Promise<void> {
  const missing = ["sbatch", "squeue"].find((program) => !findProgram(program));
  if (missing)
    throw inputError("cluster-failed", `there is no program ${missing}`, "run this on a login node of the cluster");
  const leftRunning = (): void => collector.tell("the Slurm job goes on without this command");
  for (const earlier of Submission.allIn(settings.folder)) {
    collector.tell(`gathering the results of Slurm job ${earlier.receipt.name}`);
    const isOver = await follow(earlier, collector, signal, 0);
    if (signal.aborted) return leftRunning();
    if (isOver) earlier.remove();
  }
  const jobs = collector.pending();
  if (jobs.length === 0) return;
  const submission = await submit(jobs, settings, collector.tell);
  await follow(submission, collector, signal, ASKING_SECONDS.first);
  if (signal.aborted) leftRunning();
  else if (collector.pending().length === 0) submission.remove();
  else
    collector.tell(
      `some tasks failed or were cancelled, or their inputs changed; the logs are in ${submission.folder}`,
    );
}
