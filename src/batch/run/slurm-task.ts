/** One task of a Slurm job array. Its argument is the submission's folder. */
import { randomUUID } from "node:crypto";
import { appendFileSync, readFileSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { writing } from "../files.js";
import type { Job } from "../plan.js";
import { isDisturbed, keyOf, type Row } from "../results/results.js";
import { runLocally } from "./local-executor.js";
import { Submission, type Task } from "./slurm/submission.js";
import { stopSignal } from "./stop-signal.js";

async function runTask(folder: string, name: string): Promise<number> {
  const { workingFolder, parallel, jobs } = JSON.parse(readFileSync(join(folder, `${name}.json`), "utf8")) as Task;
  process.chdir(workingFolder);
  const signal = stopSignal();
  // A task that Slurm requeues goes on from its earlier rows, but in a new file: it may still be writing on a lost node.
  const earlier = new Submission(folder).newRows(`${name}-`);
  const done = new Set(earlier.filter((row) => !isDisturbed(row)).map(keyOf));
  const path = join(folder, `${name}-${randomUUID()}.jsonl`);
  let isWhole = true;
  const record = (row: Row): void => {
    const placed = isDisturbed(row) ? { ...row, message: `on ${hostname()}: ${row.message}` } : row;
    isWhole &&= !isDisturbed(row);
    // The flush carries the row over NFS, and through a crash of the node.
    writing(path, () => appendFileSync(path, `${JSON.stringify(placed)}\n`, { flush: true }));
  };
  const goesOnChanged = ({ files }: Job): boolean => {
    console.error(`skipped ${files.join(" ")}: changed since submission, or not shared with this node`);
    return (isWhole = false);
  };
  const open = jobs.filter((job) => !done.has(keyOf(job)));
  await runLocally(open, { parallel, record, goesOnChanged }, signal);
  return Number(signal.aborted || !isWhole);
}

runTask(process.argv[2], `task-${process.env.SLURM_ARRAY_TASK_ID}`).then(process.exit, (error: Error) => {
  console.error(`wasmodels: error: ${error.message}`);
  process.exit(1);
});
