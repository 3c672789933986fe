import type { Control } from "../../base/control.js";
import { Interrupted } from "../../base/errors.js";
import { cpuSeconds } from "../../platform/watchdog/board.js";
import type { Watchdog } from "../../platform/watchdog/watchdog.js";
import type { Limits } from "../plan.js";
import { ChildrenCpu } from "./process-tree.js";

const POLL_SECONDS = 0.02;
/** Code that has checkpoints gets this long to stop by itself. */
const GRACE_SECONDS = 0.3;
/** A run that only waits would never use up its CPU time. */
const WALL_SECONDS_PER_CPU_SECOND = 10;

export const residentMegabytes = (): number => process.memoryUsage.rss() / 2 ** 20;

const recordMegabytes = (): number => process.resourceUsage().maxRSS / 2 ** 10;

/** How long a run may last on the wall clock. */
export function wallLimit({ seconds, clock }: Limits): number {
  return (seconds || Infinity) * (clock === "cpu" ? WALL_SECONDS_PER_CPU_SECOND : 1);
}

export interface Times {
  total: number;
  cpu: number;
}

export const onClock = ({ total, cpu }: Times, { clock }: Limits): number => (clock === "cpu" ? cpu : total);

export function isLate(times: Times, limits: Limits): boolean {
  return onClock(times, limits) >= (limits.seconds || Infinity) || times.total >= wallLimit(limits);
}

/** The limits of one run in a worker that does many. */
export class RunLimits implements Control {
  /** Is called at each checkpoint. */
  onCheckpoint: (() => void) | undefined;
  private readonly children = new ChildrenCpu();
  private readonly start: Times;
  private readonly earlierRecord = recordMegabytes();
  private sampledPeak = 0;
  private nextPoll = POLL_SECONDS;
  private nextPause = POLL_SECONDS;

  constructor(
    private readonly limits: Limits,
    private readonly watchdog: Watchdog,
  ) {
    this.start = { total: watchdog.seconds, cpu: cpuSeconds() };
    const ofCpu = limits.clock === "cpu" && limits.seconds ? limits.seconds + GRACE_SECONDS : 0;
    watchdog.watch(limits.megabytes, wallLimit(limits) + GRACE_SECONDS, ofCpu);
  }

  /** On the wall clock. */
  get seconds(): number {
    return this.watchdog.seconds - this.start.total;
  }

  /** With the children as they were last read. */
  private get cpuSeconds(): number {
    return cpuSeconds() - this.start.cpu + this.children.seconds;
  }

  /** On the clock of the limit. */
  readonly now = (): number => (this.limits.clock === "cpu" ? this.cpuSeconds : this.seconds);

  measure(): Times {
    const total = this.seconds;
    this.children.read();
    return { total, cpu: this.cpuSeconds };
  }

  /** The system's record is exact, but speaks of this run only if this run has raised it. */
  get peakMegabytes(): number {
    const record = recordMegabytes();
    return record > this.earlierRecord ? record : Math.max(this.sampledPeak, residentMegabytes());
  }

  readonly checkpoint = (): void => {
    this.onCheckpoint?.();
    const { seconds, limits } = this;
    if (seconds >= wallLimit(limits)) throw new Interrupted("time limit");
    if (seconds < this.nextPoll) return;
    this.nextPoll = seconds + POLL_SECONDS;
    if (limits.clock === "cpu" && isLate(this.measure(), limits)) throw new Interrupted("time limit");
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
