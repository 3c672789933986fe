import { randomBytes } from "node:crypto";
import { mkdirSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { inputError } from "../../../base/errors.js";
import { packageFile } from "../../../platform/package-file.js";
import { counted } from "../../compare/words.js";
import { writing } from "../../files.js";
import type { Job } from "../../plan.js";
import { MEMORY_GRACE } from "../worker-process.js";
import { sbatch } from "./commands.js";
import { Submission, type Task } from "./submission.js";

export interface SlurmSettings {
  /** Shared with the nodes. It holds a folder for each submission. */
  folder: string;
  sbatchOptions: string[];
  runsPerTask: number | undefined;
  /** In each task. */
  parallel: number;
}

const TASK_PROGRAM = packageFile("dist/cli/batch-task.cjs");
/** Paths reach the script as arguments, so no shell ever reads them. */
const SCRIPT = '#!/bin/sh\nexec "$@"\n';
/** Slurm's default MaxArraySize allows no more. */
const MOST_TASKS = 1000;
const LEAST_RUNS_PER_TASK = 10;
/** For the task itself, and for each worker beside an outside solver. */
const MEGABYTES_PER_PROCESS = 128;

/** Enough for every run to reach its own limit before the kernel steps in. Undefined if the user has asked. */
function megabytesToAskFor(jobs: Job[], { sbatchOptions, parallel }: SlurmSettings): number | undefined {
  const hasAsked =
    sbatchOptions.some((word) => /^--mem(?!-b)/.test(word)) ||
    Object.entries(process.env).some(([name, value]) => name.startsWith("SBATCH_MEM_PER_") && value);
  const perRun = Math.ceil(jobs[0].limits.megabytes * MEMORY_GRACE);
  return hasAsked || perRun === 0 ? undefined : parallel * (perRun + MEGABYTES_PER_PROCESS) + MEGABYTES_PER_PROCESS;
}

export async function submit(jobs: Job[], settings: SlurmSettings, tell: (news: string) => void): Promise<Submission> {
  const { parallel, sbatchOptions } = settings;
  const name = `wasmodels-${randomBytes(6).toString("hex")}`;
  const folder = resolve(settings.folder, name);
  const size = settings.runsPerTask ?? Math.max(LEAST_RUNS_PER_TASK * parallel, Math.ceil(jobs.length / MOST_TASKS));
  const taskCount = Math.ceil(jobs.length / size);
  writing(settings.folder, () => {
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, "task.sh"), SCRIPT);
    for (let i = 0; i < taskCount; i++) {
      const task: Task = { workingFolder: process.cwd(), parallel, jobs: jobs.slice(i * size, (i + 1) * size) };
      writeFileSync(join(folder, `task-${i}.json`), JSON.stringify(task));
    }
  });
  const submission = new Submission(folder);
  const clusters = process.env.SLURM_CLUSTERS || null;
  submission.note({ runs: jobs.length, clusters });
  const args = [
    ...[`--cpus-per-task=${parallel}`, "--open-mode=append", ...sbatchOptions, "--parsable", `--job-name=${name}`],
    ...[`--array=0-${taskCount - 1}`, `--output=${join(folder.replaceAll("%", "%%"), "task-%a.log")}`],
    ...[join(folder, "task.sh"), process.execPath, TASK_PROGRAM, folder],
  ];
  const megabytes = megabytesToAskFor(jobs, settings);
  let reply = await sbatch([...(megabytes ? [`--mem=${megabytes}M`] : []), ...args]);
  // A cluster that does not account for memory says that its nodes have 1 MB.
  if (reply.hasFailed && megabytes && /memory/i.test(reply.stderr)) {
    const remedy = "if the nodes have less, lower --memory-limit";
    tell(`warning: sbatch refuses ${megabytes} MB for a task, so no memory is asked for; ${remedy}`);
    reply = await sbatch(args);
  }
  // The folder stays even if sbatch fails, since it may have timed out after the job was accepted.
  if (reply.hasFailed) {
    const hint = "check --sbatch; if the array is too large, raise --runs-per-task";
    throw inputError("cluster-failed", `sbatch failed: ${reply.stderr}`, hint);
  }
  for (const line of reply.stderr.split("\n").filter(Boolean)) tell(line);
  const [, id, cluster = clusters] = /^(\d+)(?:;(\S+))?$/m.exec(reply.stdout) ?? [];
  submission.note({ id, clusters: cluster });
  const cancel = `scancel ${cluster ? `--clusters=${cluster} ` : ""}--name=${name}`;
  const work = `${counted(jobs.length, "run")} in ${counted(taskCount, "task")}`;
  tell(`submitted ${work} as Slurm job ${id ?? name}; '${cancel}' ends it`);
  return submission;
}
