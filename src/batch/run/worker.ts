/** A process that does the runs that a batch sends it, one after another. */
import { endWithParent } from "./orphan-watch.js";
import { runOutsideSolver } from "./outside-solver.js";
import type { Job } from "../plan.js";
import { residentMegabytes } from "./run-control.js";
import type { WorkerMessage } from "./worker-process.js";
import { solveJob, type OptionReader } from "./solve-job.js";

const MOST_LEFTOVER_MEGABYTES = 64;
let freshMegabytes = 0;

const send = (message: WorkerMessage): unknown => process.send?.(message, () => undefined);

/** Memory that one run leaves behind would count against the next one's limit and peak. */
function isSpent({ limits }: Job): boolean {
  const allowed = freshMegabytes + Math.min(MOST_LEFTOVER_MEGABYTES, (limits.megabytes || Infinity) / 8);
  if (residentMegabytes() > allowed) globalThis.gc?.();
  return residentMegabytes() > allowed;
}

export function serveJobs(readOptions: OptionReader): void {
  process.on("message", async (job: Job) => {
    const outcome = await (job.command ? runOutsideSolver(job) : solveJob(job, readOptions));
    // A run that was ended half-way may have left shared state, such as an engine's heap, in disorder.
    const wasCut = !job.command && ["crash", "timeout", "memout"].includes(outcome.status);
    send({ outcome, spent: wasCut || isSpent(job) });
  });
  // Exiting, unlike dying of the signal, also ends a solver that the run has started.
  process.on("disconnect", () => process.exit());
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => process.exit(1));
  void endWithParent().then(() => {
    freshMegabytes = residentMegabytes();
    send("ready");
  });
}
