/** Talks to Slurm through sbatch and squeue. */
import { execFile } from "node:child_process";
import { inputError } from "../../../base/errors.js";

/** These filter what squeue lists, or change how sbatch answers and where logs go. The rest, such as the account, hold. */
const MISLEADING_VARIABLE = /^SQUEUE_|^SBATCH_(WAIT|TEST_ONLY|ARRAY_INX|JOB_NAME|OUTPUT|ERROR)$/;

/** How to find a job again. */
export interface JobAddress {
  name: string;
  /** Unknown if the submitter died before sbatch answered. */
  id?: string;
  /** As in SLURM_CLUSTERS; null is the local one. If it is unknown, the variable decides. */
  clusters?: string | null;
}

/** A line of squeue: one task, or all that wait for the same reason. */
export interface QueuedTask {
  id: string;
  state: string;
  reason: string;
}

export interface Reply {
  stdout: string;
  stderr: string;
  hasFailed: boolean;
}

function call(program: string, args: string[], more: NodeJS.ProcessEnv = {}, signal?: AbortSignal): Promise<Reply> {
  const inherited = Object.entries(process.env).filter(([name]) => !MISLEADING_VARIABLE.test(name));
  const env = { ...Object.fromEntries(inherited), ...more };
  return new Promise((resolve) => {
    execFile(program, args, { env, signal }, (error, stdout, stderr) =>
      resolve({ stdout: stdout.trim(), stderr: stderr.trim() || (error?.message ?? ""), hasFailed: error !== null }),
    );
  });
}

export const sbatch = (args: string[]): Promise<Reply> => call("sbatch", args);

/** Empty once the job has left the queue. With one id, squeue spares the controller sending its whole table. */
export async function queuedTasks({ name, id, clusters }: JobAddress, signal: AbortSignal): Promise<QueuedTask[]> {
  const args = ["--noheader", "--format=%F|%T|%r", `--name=${name}`, id ? `--jobs=${id}` : "--all"];
  const env = clusters === undefined ? {} : { SLURM_CLUSTERS: clusters ?? undefined };
  const { stdout, stderr, hasFailed } = await call("squeue", args, env, signal);
  // The controller forgets a job some minutes after its end.
  if (hasFailed && id && /Invalid job id/i.test(stderr)) return [];
  if (hasFailed) {
    const hint = "submitted tasks go on; the same command gathers their results";
    throw inputError("cluster-failed", `squeue failed: ${stderr}`, hint);
  }
  // With SLURM_CLUSTERS there is a heading in spite of --noheader.
  return [...stdout.matchAll(/^ *(\d+)[^|\n]*\|?([^|\n]*)\|?(.*)/gm)].map(([, id, state, reason]) => ({
    id,
    state,
    reason,
  }));
}
