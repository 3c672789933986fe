import type { Control } from "../../base/control.js";
import { Interrupted } from "../../base/errors.js";
import type { Watchdog } from "../../platform/watchdog/watchdog.js";
import type { Limits } from "../plan.js";

const POLL_SECONDS = 0.02;
/** Code that has checkpoints gets this long to stop by itself. */
const GRACE_SECONDS = 0.3;

export const residentMegabytes = (): number => process.memoryUsage.rss() / 2 ** 20;

const recordMegabytes = (): number => process.resourceUsage().maxRSS / 2 ** 10;

/** The limits of one run in a worker that does many. */
export class RunControl implements Control {
  private readonly start: number;
  private readonly earlierRecord = recordMegabytes();
  private sampledPeak = 0;
  private nextPoll = POLL_SECONDS;
  private nextPause = POLL_SECONDS;

  constructor(
    private readonly limits: Limits,
    private readonly watchdog: Watchdog,
  ) {
    this.start = watchdog.seconds;
    watchdog.watch(limits.megabytes, limits.seconds && limits.seconds + GRACE_SECONDS);
  }

  get seconds(): number {
    return this.watchdog.seconds - this.start;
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
    this.watchdog.weigh();
    if (this.watchdog.isAlarmed) throw this.watchdog.failure();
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
    return this.watchdog.interruptibly(work);
  };
}
