import type { Control } from "../base/control.js";
import { Interrupted, MemoryError } from "../base/errors.js";
import type { Limits } from "./plan.js";

const POLL_SECONDS = 0.02;
const parent = process.ppid;

export const residentMegabytes = (): number => process.memoryUsage.rss() / 2 ** 20;

const recordMegabytes = (): number => process.resourceUsage().maxRSS / 2 ** 10;

/** The limits of one run in a worker that does many. */
export class RunControl implements Control {
  private readonly start = performance.now();
  private readonly earlierRecord = recordMegabytes();
  private sampledPeak = 0;
  private nextPoll = POLL_SECONDS;
  private nextPause = POLL_SECONDS;

  constructor(private readonly limits: Limits) {}

  get seconds(): number {
    return (performance.now() - this.start) / 1000;
  }

  /** The system's record is exact, but speaks of this run only if this run has raised it. */
  get peakMegabytes(): number {
    const record = recordMegabytes();
    return record > this.earlierRecord ? record : Math.max(this.sampledPeak, residentMegabytes());
  }

  readonly checkpoint = (): void => {
    const now = this.seconds;
    if (now >= (this.limits.seconds || Infinity)) throw new Interrupted("time limit");
    if (now < this.nextPoll) return;
    this.nextPoll = now + POLL_SECONDS;
    // A batch that was killed outright has had no chance to stop its workers.
    if (process.ppid !== parent) process.exit();
    this.sampledPeak = Math.max(this.sampledPeak, residentMegabytes());
    if (this.sampledPeak > (this.limits.megabytes || Infinity)) {
      throw new MemoryError(
        `the run needs more than ${this.limits.megabytes} MB of memory`,
        "--memory-limit raises the limit",
      );
    }
  };

  readonly pause = async (): Promise<void> => {
    if (this.seconds >= this.nextPause) {
      await new Promise(setImmediate);
      this.nextPause = this.seconds + POLL_SECONDS;
    }
    this.checkpoint();
  };

  /** Code that never reaches a checkpoint is ended with its process, by the batch. */
  readonly interruptibly = <T>(work: () => T): T => work();
}
