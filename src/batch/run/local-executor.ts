import { setTimeout as sleep } from "node:timers/promises";
import { Snapshot } from "../fingerprint.js";
import type { Job } from "../plan.js";
import { makeRow, type Outcome, type Row } from "../results/results.js";
import { environmentOf } from "./environment.js";
import { WorkerProcess } from "./worker-process.js";

/** A shutdown or a scheduler signals all processes, and may reach a solver just before it reaches us. */
const SIGNAL_LAG_MS = 50;

export interface LocalSettings {
  parallel: number;
  /** A row has the hash of the files as its run read them, which need not be the job's. */
  record(row: Row): void;
  /** Hears of a job whose files are not as planned. Says whether to run it on them as they are now. */
  goesOnChanged(job: Job): boolean;
}

function rounded(outcome: Outcome): Outcome {
  const round = (value: number | null, digits: number): number | null => value && Number(value.toFixed(digits));
  const seconds = Object.entries(outcome.seconds).map(([stage, time]) => [stage, round(time, 5)]);
  return { ...outcome, seconds: Object.fromEntries(seconds), peakMegabytes: round(outcome.peakMegabytes, 1) };
}

/**
 * Does the jobs in order, `parallel` at a time. A run gets no row if `signal` or a failure of `record` cuts it short,
 * or if one of its files is written to meanwhile.
 */
export async function runLocally(jobs: readonly Job[], settings: LocalSettings, signal: AbortSignal): Promise<void> {
  const { parallel, record, goesOnChanged } = settings;
  const workers: WorkerProcess[] = [];
  const failures: unknown[] = [];
  const stopped = (): boolean => signal.aborted || failures.length > 0;
  const stopAll = (): Promise<unknown> => Promise.all(workers.map((worker) => worker.stop()));
  let next = 0;

  async function work(slot: number): Promise<void> {
    while (next < jobs.length && !stopped()) {
      const job = jobs[next++];
      const before = new Snapshot();
      const hash = before.hash(job);
      if (hash !== job.hash && !goesOnChanged(job)) continue;
      if (!workers[slot]?.usable) workers[slot] = new WorkerProcess();
      const { outcome, version } = await workers[slot].run(job);
      if (outcome.status === "crash" || outcome.status === "unknown") await sleep(SIGNAL_LAG_MS);
      if (stopped()) return;
      if (!before.agreesWith(new Snapshot(), job)) goesOnChanged(job);
      else {
        const row = makeRow({ ...job, hash }, rounded(outcome), await environmentOf(job, version));
        if (failures.length === 0) record(row);
      }
    }
  }

  const fail = (error: unknown): Promise<unknown> => (failures.push(error), stopAll());
  signal.addEventListener("abort", stopAll);
  await Promise.all(Array.from({ length: Math.min(parallel, jobs.length) }, (_, slot) => work(slot).catch(fail)));
  signal.removeEventListener("abort", stopAll);
  await stopAll();
  if (failures.length > 0) throw failures[0];
}
