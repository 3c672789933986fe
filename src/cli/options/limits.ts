import { Script } from "node:vm";
import type { Control } from "../../base/control.js";
import { Interrupted, MemoryError } from "../../base/errors.js";
import { integer, single, type OptionValues } from "./options.js";
import { clearProgress, drawProgress } from "../output/progress.js";
import { stdout } from "../output/stdout.js";

const DEFAULT_MEGABYTES = 4096;
const POLL_SECONDS = 0.02;
const QUIET_SECONDS = 1;
const REDRAW_SECONDS = 0.25;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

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

export interface ProcessControl extends Control {
  /** Waits for something slow, such as a pipe, unless the time limit or a signal comes first. */
  waitFor<T>(promise: Promise<T>): Promise<T>;
}

/** Ties limits, signals and the progress line to this process. Time counts from its start. */
export function processControl(options: OptionValues<typeof LIMIT_OPTIONS>): ProcessControl {
  const deadline = options["time-limit"] || Infinity;
  const megabytes = options["memory-limit"] || Infinity;
  let signalled = false;
  let nextPoll = 0;
  let nextPause = 0;
  let nextRedraw = QUIET_SECONDS;
  const onSignal = (): void => void (signalled = true);
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.once(signal, onSignal);

  function checkpoint(describe?: () => string): void {
    const now = process.uptime();
    if (signalled) throw new Interrupted("signal");
    if (now >= deadline) throw new Interrupted("time limit");
    if (now < nextPoll) return;
    nextPoll = now + POLL_SECONDS;
    stdout.flush();
    if (process.memoryUsage.rss() > megabytes * 2 ** 20) {
      throw new MemoryError(`the run needs more than ${megabytes} MB of memory`, "--memory-limit raises the limit");
    }
    if (describe && now >= nextRedraw && process.stderr.isTTY) {
      nextRedraw = now + REDRAW_SECONDS;
      drawProgress(`${now.toFixed(0)} s: ${describe()}`);
    }
  }

  async function pause(describe?: () => string): Promise<void> {
    if (process.uptime() >= nextPause) {
      await new Promise(setImmediate);
      nextPause = process.uptime() + POLL_SECONDS;
    }
    checkpoint(describe);
  }

  // A signal's listener cannot run while synchronous code does, but vm can end that code from another thread.
  function interruptibly<T>(work: () => T): T {
    checkpoint();
    // The delay lets code that has checkpoints stop by itself, and say where it was.
    const timeout = Math.ceil((deadline - process.uptime()) * 1000) + 300;
    const slot = globalThis as { interruptibleWork?: () => T };
    slot.interruptibleWork = work;
    process.off("SIGTERM", onSignal).off("SIGHUP", onSignal);
    try {
      return new Script("interruptibleWork()").runInThisContext({
        breakOnSigint: true,
        displayErrors: false,
        timeout: timeout < LONGEST_TIMER_MS ? timeout : undefined,
      }) as T;
    } catch (error) {
      const code = (error as NodeJS.ErrnoException).code;
      if (code === "ERR_SCRIPT_EXECUTION_INTERRUPTED") throw new Interrupted("signal");
      if (code === "ERR_SCRIPT_EXECUTION_TIMEOUT") throw new Interrupted("time limit");
      throw error;
    } finally {
      delete slot.interruptibleWork;
      process.once("SIGTERM", onSignal).once("SIGHUP", onSignal);
      clearProgress();
    }
  }

  function waitFor<T>(promise: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      const timer = setInterval(() => pause().catch(reject), 100);
      promise.then(resolve, reject).finally(() => clearInterval(timer));
    });
  }

  return { checkpoint, pause, interruptibly, waitFor };
}
