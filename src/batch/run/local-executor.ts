import { setTimeout as sleep } from "node:timers/promises";
import type { Job } from "../plan.js";
import { makeRow, type Outcome, type Row } from "../results/results.js";
import { WorkerProcess } from "./worker-process.js";

/** A shutdown or a scheduler signals all processes, and may reach a solver just before it reaches us. */
const SIGNAL_LAG_MS = 50;

function rounded(outcome: Outcome): Outcome {
  const round = (value: number | null, digits: number): number | null => value && Number(value.toFixed(digits));
  const seconds = Object.entries(outcome.seconds).map(([stage, time]) => [stage, round(time, 5)]);
  return { ...outcome, seconds: Object.fromEntries(seconds), peakMegabytes: round(outcome.peakMegabytes, 1) };
}

/** Does the jobs in order, `parallel` at a time. Runs that `signal` or a failure of `record` cuts short get no row. */
export async function runLocally(
  jobs: readonly Job[],
  parallel: number,
  record: (row: Row) => void,
  signal: AbortSignal,
): Promise<void> {
  const workers: WorkerProcess[] = [];
  const failures: unknown[] = [];
  const stopped = (): boolean => signal.aborted || failures.length > 0;
  const stopAll = (): Promise<unknown> => Promise.all(workers.map((worker) => worker.stop()));
  let next = 0;

  async function work(slot: number): Promise<void> {
    while (next < jobs.length && !stopped()) {
      const job = jobs[next++];
      if (!workers[slot]?.usable) workers[slot] = new WorkerProcess();
      const outcome = await workers[slot].run(job);
      if (outcome.status === "crash" || outcome.status === "unknown") await sleep(SIGNAL_LAG_MS);
      if (!stopped()) record(makeRow(job, rounded(outcome)));
    }
  }

  const fail = (error: unknown): Promise<unknown> => (failures.push(error), stopAll());
  signal.addEventListener("abort", stopAll);
  await Promise.all(Array.from({ length: Math.min(parallel, jobs.length) }, (_, slot) => work(slot).catch(fail)));
  signal.removeEventListener("abort", stopAll);
  await stopAll();
  if (failures.length > 0) throw failures[0];
}
