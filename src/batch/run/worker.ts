/** A process that does the runs that a batch sends it, one after another. */
import { onStopSignal } from "../../platform/signals.js";
import { ulimit } from "../../platform/ulimit.js";
import { Watchdog } from "../../platform/watchdog/watchdog.js";
import { runOutsideSolver } from "./outside-solver.js";
import type { Job } from "../plan.js";
import { residentMegabytes } from "./run-control.js";
import type { WorkerMessage } from "./worker-process.js";
import { solveJob, type OptionReader } from "./solve-job.js";

const MOST_LEFTOVER_MEGABYTES = 64;
const MOST_LEFTOVER_SHARE = 0.05;
let freshMegabytes = 0;

const send = (message: WorkerMessage): unknown => process.send?.(message, () => undefined);

/** Memory that one run leaves behind would count against the next one's limit and peak, and its time against `ulimit -t`. */
function isSpent({ limits }: Job): boolean {
  const { user, system } = process.cpuUsage();
  if ((user + system) / 1e6 > MOST_LEFTOVER_SHARE * ulimit("cpu time")) return true;
  const allowed = freshMegabytes + Math.min(MOST_LEFTOVER_MEGABYTES, (limits.megabytes || Infinity) / 8);
  if (residentMegabytes() > allowed) globalThis.gc?.();
  return residentMegabytes() > allowed;
}

export function serveJobs(readOptions: OptionReader): void {
  const watchdog = new Watchdog();
  process.on("message", async (job: Job) => {
    const outcome = await (job.command ? runOutsideSolver(job, watchdog) : solveJob(job, readOptions, watchdog));
    watchdog.watch(0);
    // A run that was ended half-way may have left shared state, such as an engine's heap, in disorder.
    const wasCut = !job.command && ["crash", "timeout", "memout"].includes(outcome.status);
    send({ outcome, spent: wasCut || isSpent(job) });
  });
  // Exiting, unlike dying of the signal, also ends a solver that the run has started.
  process.on("disconnect", () => process.exit());
  onStopSignal(() => process.exit(1));
  // A batch that is killed outright cannot stop its workers, and a worker deep in MiniSat notices nothing: a thread does.
  watchdog.start(process.ppid).once("online", () => {
    freshMegabytes = residentMegabytes();
    send("ready");
  });
}
