import { useRoomyBlocks } from "../../base/arrays.js";
import type { Control } from "../../base/control.js";
import { Interrupted, MemoryError } from "../../base/errors.js";
import { hasFreeAddresses } from "../../platform/address-space.js";
import { collectGarbage } from "../../platform/garbage.js";
import { optimiseLightly } from "../../platform/optimiser.js";
import { onStopSignal, OTHER_STOP_SIGNALS } from "../../platform/signals.js";
import { Watchdog } from "../../platform/watchdog/watchdog.js";
import { RESTARTED_BY } from "../restart.js";
import { integer, single, type OptionValues } from "./options.js";
import { clearProgress, drawProgress } from "../output/progress.js";
import { stdout } from "../output/stdout.js";

const DEFAULT_MEGABYTES = 4096;
const POLL_SECONDS = 0.02;
const QUIET_SECONDS = 1;
const REDRAW_SECONDS = 0.25;
/** A shorter run is spared the cost of starting a thread. */
const UNWATCHED_SECONDS = 0.05;
/** V8 refuses Node's saved bytecode once its flags have changed, and that would slow a thread's start. */
const THREAD_START_SECONDS = 0.06;
/** Lets code that has checkpoints stop by itself. */
const GRACE_SECONDS = 0.3;

export const LIMIT_OPTIONS = {
  "time-limit": single(
    "stop after this long and print what is known",
    "a number of seconds, or 0 for no limit",
    (text) => (/^\d*\.?\d+$/.test(text) ? Number(text) : undefined),
    0,
    { placeholder: "SECONDS" },
  ),
  "memory-limit": integer(
    `stop when the process holds more (default ${DEFAULT_MEGABYTES}, 0 for no limit)`,
    [0, Number.MAX_SAFE_INTEGER],
    DEFAULT_MEGABYTES,
    { placeholder: "MB" },
  ),
};

/** Of the `processControl`, if this process has one. */
let watchdogOfProcess: Watchdog | undefined;

/** Call before a user's code runs. Whatever that does, a signal then ends the run in good order. */
export function hearAllSignals(control: Control): void {
  watchdogOfProcess?.start(RESTARTED_BY);
  watchdogOfProcess?.awaitThread(() => control.checkpoint());
}

/**
 * Ties limits, signals and the progress line to this process. Time counts from its start. `remark` adds to that line.
 *
 * SIGINT is polled. The other signals kill until the watchdog's thread hears them, or the event loop does from the
 * first pause on. No listener is ever removed, since a signal that waits for the event loop would go with it.
 */
export function processControl(options: OptionValues<typeof LIMIT_OPTIONS>, remark = (): string => ""): Control {
  if (hasFreeAddresses()) useRoomyBlocks(collectGarbage);
  const deadline = options["time-limit"] || Infinity;
  const watchedFrom = process.uptime() + UNWATCHED_SECONDS;
  const watchdog = (watchdogOfProcess = new Watchdog());
  watchdog.watch(options["memory-limit"]);
  let nextPoll = 0;
  let nextPause = 0;
  let nextRedraw = QUIET_SECONDS;
  let hasListeners = false;

  function checkpoint(describe?: () => string): void {
    const now = process.uptime();
    if (watchdog.isAlarmed) throw watchdog.failure();
    if (now >= deadline) throw new Interrupted("time limit");
    if (now < nextPoll) return;
    nextPoll = now + POLL_SECONDS;
    watchdog.pollSigint();
    stdout.flush();
    // Search lets the event loop hear signals, so a short one can do without the thread too.
    const isListening = now < nextPause + UNWATCHED_SECONDS && now < QUIET_SECONDS && !watchdog.isInside;
    if (now >= watchedFrom && !isListening) watchdog.start(RESTARTED_BY);
    if (now >= watchedFrom + THREAD_START_SECONDS && !watchdog.isStarting) optimiseLightly();
    watchdog.weigh();
    if (watchdog.isAlarmed) throw watchdog.failure();
    if (describe && now >= nextRedraw && process.stderr.isTTY) {
      nextRedraw = now + REDRAW_SECONDS;
      drawProgress(`${now.toFixed(0)} s: ${describe()}${remark()}`);
    }
  }

  async function pause(describe?: () => string): Promise<void> {
    if (!hasListeners) {
      checkpoint(describe);
      onStopSignal(() => watchdog.noteSignal(), OTHER_STOP_SIGNALS);
      hasListeners = true;
    }
    if (process.uptime() >= nextPause) {
      await new Promise(setImmediate);
      nextPause = process.uptime() + POLL_SECONDS;
    }
    checkpoint(describe);
  }

  function interruptibly<T>(work: () => T): T {
    checkpoint();
    // The listeners would keep a signal waiting for work that may never end.
    if (hasListeners) watchdog.start(RESTARTED_BY);
    try {
      return watchdog.interruptibly(work, deadline - process.uptime() + GRACE_SECONDS);
    } finally {
      clearProgress();
    }
  }

  function makeSureOf(bytes: number): void {
    const megabytes = Math.ceil((process.memoryUsage.rss() + bytes) / 2 ** 20);
    if (megabytes <= (options["memory-limit"] || Infinity)) return;
    throw new MemoryError(`the run needs ${megabytes} MB of memory or more`, "--memory-limit raises the limit");
  }

  return { checkpoint, pause, interruptibly, makeSureOf };
}
