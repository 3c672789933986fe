import { createContext, Script } from "node:vm";
import type { Control } from "../../base/control.js";
import { Interrupted, MemoryError } from "../../base/errors.js";
import type { Limits } from "../plan.js";

const POLL_SECONDS = 0.02;
/** Code that has checkpoints gets this long to stop by itself. */
const GRACE_MS = 300;
const LONGEST_TIMER_MS = 2 ** 31 - 1;
const CALL = new Script("work()");
const context = createContext({});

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

  /** The batch would end the whole process a little later, but the best answer so far would be lost with it. */
  readonly interruptibly = <T>(work: () => T): T => {
    this.checkpoint();
    const timeout = Math.ceil(((this.limits.seconds || Infinity) - this.seconds) * 1000) + GRACE_MS;
    if (timeout > LONGEST_TIMER_MS) return work();
    context.work = work;
    try {
      return CALL.runInContext(context, { timeout, displayErrors: false }) as T;
    } catch (error) {
      const timedOut = (error as NodeJS.ErrnoException).code === "ERR_SCRIPT_EXECUTION_TIMEOUT";
      throw timedOut ? new Interrupted("time limit") : error;
    } finally {
      context.work = undefined;
    }
  };
}
