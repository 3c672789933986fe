/** A process that does the runs that a batch sends it, one after another. */
import { onStopSignal } from "../../platform/signals.js";
import { ulimit } from "../../platform/ulimit.js";
import { cpuSeconds } from "../../platform/watchdog/board.js";
import { Watchdog } from "../../platform/watchdog/watchdog.js";
import { runOutsideSolver } from "./outside-solver.js";
import type { Job } from "../plan.js";
import { isGroundedByUs } from "./outside/command.js";
import type { OptionReader } from "./request.js";
import { residentMegabytes } from "./run-limits.js";
import { SIGNALLED_EXIT, type Reply, type WorkerMessage } from "./worker-process.js";
import { solveJob } from "./solve-job.js";

const MOST_LEFTOVER_MEGABYTES = 64;
const MOST_LEFTOVER_SHARE = 0.05;
let freshMegabytes = 0;

const send = (message: WorkerMessage): unknown => process.send?.(message, () => undefined);

/** Memory that one run leaves behind would count against the next one's limit and peak, and its time against `ulimit -t`. */
function isSpent({ limits }: Job): boolean {
  if (cpuSeconds() > MOST_LEFTOVER_SHARE * ulimit("cpu time")) return true;
  const allowed = freshMegabytes + Math.min(MOST_LEFTOVER_MEGABYTES, (limits.megabytes || Infinity) / 8);
  if (residentMegabytes() > allowed) globalThis.gc?.();
  return residentMegabytes() > allowed;
}

export function serveJobs(readOptions: OptionReader): void {
  const watchdog = new Watchdog();
  process.on("message", async (job: Job) => {
    const reply: Reply = job.command
      ? await runOutsideSolver(job, readOptions, watchdog)
      : { outcome: await solveJob(job, readOptions, watchdog) };
    watchdog.watch(0);
    // A run that was ended half-way may have left shared state, such as an engine's heap, in disorder.
    const wasCut = isGroundedByUs(job) && ["crash", "timeout", "memout"].includes(reply.outcome.status);
    send({ ...reply, spent: wasCut || isSpent(job) });
  });
  // Exiting, unlike dying of the signal, also ends a solver that the run has started.
  process.on("disconnect", () => process.exit());
  onStopSignal(() => process.exit(SIGNALLED_EXIT));
  // A batch that is killed outright cannot stop its workers, and a worker deep in MiniSat notices nothing: a thread does.
  watchdog.start(process.ppid).once("online", () => {
    freshMegabytes = residentMegabytes();
    send("ready");
  });
}
