/** One task of a Slurm job array. Its argument is the submission's folder. */
import { randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Fingerprints } from "../fingerprint.js";
import { runLocally } from "./local-executor.js";
import { ResultsFile } from "../results/results-file.js";
import type { Task } from "./slurm-executor.js";
import { stopSignal } from "./stop-signal.js";

async function runTask(folder: string, name: string): Promise<number> {
  const { workingFolder, parallel, jobs } = JSON.parse(readFileSync(join(folder, `${name}.json`), "utf8")) as Task;
  process.chdir(workingFolder);
  // A row must not carry the hash of inputs that have changed in the queue, or that this node cannot see.
  const fingerprints = new Fingerprints();
  const stale = new Set(jobs.filter((job) => fingerprints.of(job) !== job.hash));
  for (const { files } of stale)
    console.error(`skipped ${files.join(" ")}: changed since submission, or not shared with this node`);
  const signal = stopSignal();
  // A task that Slurm requeues may still be writing on the node that it lost.
  const results = new ResultsFile(join(folder, `${name}-${randomUUID()}.jsonl`));
  await runLocally(
    jobs.filter((job) => !stale.has(job)),
    parallel,
    (row) => results.add(row),
    signal,
  );
  results.close();
  return Number(signal.aborted || stale.size > 0);
}

runTask(process.argv[2], `task-${process.env.SLURM_ARRAY_TASK_ID}`).then(process.exit, (error: Error) => {
  console.error(`wasmodels: error: ${error.message}`);
  process.exit(1);
});
