import { execFile } from "node:child_process";
import { randomBytes } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, rmdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { packageFile } from "../../platform/package-file.js";
import { InputError, inputError } from "../../base/errors.js";
import { writing } from "../files.js";
import type { Job } from "../plan.js";
import { readRows } from "../results/results-file.js";
import type { Row } from "../results/results.js";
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
const QUEUE_TRIES = 5;

async function slurm(program: "sbatch" | "squeue", args: string[], hint: string): Promise<string> {
  try {
    return (await promisify(execFile)(program, args)).stdout.trim();
  } catch (error) {
    const { code, stderr, message } = error as NodeJS.ErrnoException & { stderr?: string };
    if (code === "ENOENT")
      throw inputError(`there is no program ${program}`, "run this on a login node of the cluster");
    throw inputError(`${program} failed: ${stderr?.trim() || message}`, hint);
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
async function isQueued(submission: string): Promise<boolean> {
  const args = ["--all", "--noheader", "--format=%i", `--name=${basename(submission)}`];
  for (let attempt = 1; ; attempt++) {
    try {
      return (await slurm("squeue", args, "submitted tasks go on; the same command gathers their results")) !== "";
    } catch (error) {
      if (attempt === QUEUE_TRIES || !(error instanceof InputError)) throw error;
      await sleep(POLL_MS.first * attempt);
    }
  }
}

/** Gathers rows as they appear, until the job has left the queue or the signal comes. */
async function follow(submission: string, collector: Collector, signal: AbortSignal): Promise<void> {
  const sizes = new Map<string, number>();
  for (let wait = POLL_MS.first; !signal.aborted; wait = Math.min(wait * 1.25, POLL_MS.longest)) {
    const queued = await isQueued(submission);
    for (const name of readdirSync(submission).filter((file) => file.endsWith(".jsonl"))) {
      const { size } = statSync(join(submission, name));
      if (size !== sizes.get(name)) for (const row of readRows(join(submission, name))) collector.record(row);
      sizes.set(name, size);
    }
    if (!queued) return;
    await sleep(wait, undefined, { signal }).catch(() => undefined);
  }
}

/**
 * Takes over what earlier submitters have left, then submits the runs that still have no row. Runs of failed or
 * cancelled tasks stay pending: submitting them again unasked would undo a deliberate scancel.
 */
export async function runOnSlurm(settings: SlurmSettings, collector: Collector, signal: AbortSignal): Promise<void> {
  const leftRunning = (): void => collector.tell("the Slurm job goes on without this command");
  for (const earlier of submissionsIn(settings.folder)) {
    collector.tell(`gathering the results of Slurm job ${basename(earlier)}`);
    await follow(earlier, collector, signal);
    if (signal.aborted) return leftRunning();
    remove(earlier, settings.folder);
  }
  const jobs = collector.pending();
  if (jobs.length === 0) return;
  const submission = await submit(jobs, settings, collector);
  await follow(submission, collector, signal);
  if (signal.aborted) leftRunning();
  else if (collector.pending().length === 0) remove(submission, settings.folder);
  else collector.tell(`some tasks failed or were cancelled, or their inputs changed; the logs are in ${submission}`);
}
