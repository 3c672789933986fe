import { execFile } from "node:child_process";
import { randomBytes } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, rmdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { packageFile } from "../../platform/package-file.js";
import { inputError, type InputError } from "../../base/errors.js";
import { writing } from "../files.js";
import type { Job } from "../plan.js";
import { readRows } from "../results/results-file.js";
import type { Row } from "../results/results.js";
import { isInstalled } from "./outside-solver.js";
import { counted } from "../compare/tables.js";

export interface SlurmSettings {
  /** Shared with the nodes. It holds a folder for each submission, named as its job is. */
  folder: string;
  sbatchOptions: string[];
  runsPerTask: number | undefined;
  /** In each task. */
  parallel: number;
}

/** What the file task-N.json tells task N. */
export interface Task {
  workingFolder: string;
  parallel: number;
  jobs: Job[];
}

export interface Collector {
  /** The jobs that have no row yet. */
  pending(): Job[];
  /** May be given a row twice. */
  record(row: Row): void;
  tell(news: string): void;
}

const TASK_PROGRAM = packageFile("dist/cli/batch-task.cjs");
/** Paths reach the script as arguments, so no shell ever reads them. */
const SCRIPT = '#!/bin/sh\nexec "$@"\n';
const SUBMISSION = /^wasmodels-[0-9a-f]{12}$/;
/** Slurm's default MaxArraySize allows no more. */
const MOST_TASKS = 1000;
const LEAST_RUNS_PER_TASK = 10;
const POLL_MS = { first: 250, longest: 10_000 };
/** A controller that restarts or fails over is back within this time. */
const LONGEST_OUTAGE_SECONDS = 300;
/** These filter what squeue lists, or change how sbatch answers and where logs go. The rest, such as the account, hold. */
const MISLEADING_VARIABLE = /^SQUEUE_|^SBATCH_(WAIT|TEST_ONLY|ARRAY_INX|JOB_NAME|OUTPUT|ERROR)$/;

async function slurm(
  program: "sbatch" | "squeue",
  args: string[],
  hint: string,
  signal?: AbortSignal,
): Promise<string> {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !MISLEADING_VARIABLE.test(name)));
  try {
    return (await promisify(execFile)(program, args, { env, signal })).stdout.trim();
  } catch (error) {
    const { stderr, message } = error as Error & { stderr?: string };
    throw inputError("cluster-failed", `${program} failed: ${stderr?.trim() || message}`, hint);
  }
}

function submissionsIn(folder: string): string[] {
  const names = existsSync(folder) ? writing(folder, () => readdirSync(folder)) : [];
  return names.filter((name) => SUBMISSION.test(name)).map((name) => join(folder, name));
}

function remove(submission: string, folder: string): void {
  rmSync(submission, { recursive: true, force: true });
  if (readdirSync(folder).length === 0) rmdirSync(folder);
}

async function submit(jobs: Job[], settings: SlurmSettings, collector: Collector): Promise<string> {
  const { folder, parallel, sbatchOptions } = settings;
  const name = `wasmodels-${randomBytes(6).toString("hex")}`;
  const submission = resolve(folder, name);
  const size = settings.runsPerTask ?? Math.max(LEAST_RUNS_PER_TASK * parallel, Math.ceil(jobs.length / MOST_TASKS));
  const taskCount = Math.ceil(jobs.length / size);
  writing(folder, () => {
    mkdirSync(submission, { recursive: true });
    writeFileSync(join(submission, "task.sh"), SCRIPT);
    for (let i = 0; i < taskCount; i++) {
      const task: Task = { workingFolder: process.cwd(), parallel, jobs: jobs.slice(i * size, (i + 1) * size) };
      writeFileSync(join(submission, `task-${i}.json`), JSON.stringify(task));
    }
  });
  const args = [
    ...[`--cpus-per-task=${parallel}`, ...sbatchOptions, "--parsable", `--job-name=${name}`],
    ...[`--array=0-${taskCount - 1}`, `--output=${join(submission.replaceAll("%", "%%"), "task-%a.log")}`],
    ...[join(submission, "task.sh"), process.execPath, TASK_PROGRAM, submission],
  ];
  // The folder stays even if sbatch fails, since it may have timed out after the job was accepted.
  const id = await slurm("sbatch", args, "check --sbatch; if the array is too large, raise --runs-per-task");
  collector.tell(
    `submitted ${counted(jobs.length, "run")} in ${counted(taskCount, "task")} as Slurm job ${id}; 'scancel --name=${name}' ends it`,
  );
  return submission;
}

/** Asks by name, which is known even if the submitter died before sbatch answered. */
async function isQueued(submission: string, signal: AbortSignal): Promise<boolean> {
  const args = ["--all", "--noheader", "--format=%i", `--name=${basename(submission)}`];
  const listing = await slurm("squeue", args, "submitted tasks go on; the same command gathers their results", signal);
  // With SLURM_CLUSTERS there is a heading in spite of --noheader.
  return /^\s*\d/m.test(listing);
}

/**
 * Gathers rows as they appear. Returns true once the job has left the queue, and false if the signal comes, or if
 * squeue fails when no row is missing.
 */
async function follow(submission: string, collector: Collector, signal: AbortSignal): Promise<boolean> {
  const sizes = new Map<string, number>();
  let failingSince: number | undefined;
  for (let wait = POLL_MS.first; !signal.aborted; wait = Math.min(wait * 1.25, POLL_MS.longest)) {
    const queued = await isQueued(submission, signal).catch((failure: InputError) => failure);
    for (const name of readdirSync(submission).filter((file) => file.endsWith(".jsonl"))) {
      const { size } = statSync(join(submission, name));
      if (size !== sizes.get(name)) for (const row of readRows(join(submission, name))) collector.record(row);
      sizes.set(name, size);
    }
    if (queued === false) return true;
    if (queued === true) failingSince = undefined;
    else if (signal.aborted || collector.pending().length === 0) break;
    else if (failingSince === undefined) {
      failingSince = process.uptime();
      collector.tell(`${queued.message.split("\n")[0]}; trying again for ${LONGEST_OUTAGE_SECONDS} s`);
    } else if (process.uptime() - failingSince > LONGEST_OUTAGE_SECONDS) throw queued;
    await sleep(wait, undefined, { signal }).catch(() => undefined);
  }
  return false;
}

/**
 * Takes over what earlier submitters have left, then submits the runs that still have no row. Runs of failed or
 * cancelled tasks stay pending: submitting them again unasked would undo a deliberate scancel.
 */
export async function runOnSlurm(settings: SlurmSettings, collector: Collector, signal: AbortSignal): Promise<void> {
  const missing = ["sbatch", "squeue"].find((program) => !isInstalled(program));
  if (missing)
    throw inputError("cluster-failed", `there is no program ${missing}`, "run this on a login node of the cluster");
  const leftRunning = (): void => collector.tell("the Slurm job goes on without this command");
  for (const earlier of submissionsIn(settings.folder)) {
    collector.tell(`gathering the results of Slurm job ${basename(earlier)}`);
    const hasEnded = await follow(earlier, collector, signal);
    if (signal.aborted) return leftRunning();
    if (hasEnded) remove(earlier, settings.folder);
  }
  const jobs = collector.pending();
  if (jobs.length === 0) return;
  const submission = await submit(jobs, settings, collector);
  const hasEnded = await follow(submission, collector, signal);
  if (signal.aborted) leftRunning();
  else if (collector.pending().length > 0) {
    collector.tell(`some tasks failed or were cancelled, or their inputs changed; the logs are in ${submission}`);
  } else if (hasEnded) remove(submission, settings.folder);
}
