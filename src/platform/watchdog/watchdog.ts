import { Script } from "node:vm";
import type { Worker } from "node:worker_threads";
import { Interrupted, MemoryError } from "../../base/errors.js";
import { packageFile } from "../package-file.js";
import { patiently } from "../patiently.js";
import { closeDebugger, holdSigint } from "../signals.js";
import { Alarm, awakeSeconds, cpuSeconds, Slot, type Orders } from "./board.js";

const CALL = new Script("interruptibleWork()");
const slot = globalThis as { interruptibleWork?: () => unknown };
const LONGEST_TIMER_MS = 2 ** 31 - 1;
/** The default takes half a gigabyte of address space. */
const CODE_MEGABYTES = 8;
/** Only the event loop would be told that the thread has failed. */
const LONGEST_START_SECONDS = 5;

/** Watches memory, time and signals from a thread of its own, and so can end code that has no checkpoints. */
export class Watchdog {
  private readonly board = new Float64Array(new SharedArrayBuffer(8 * (Slot.Alarm + 1)));
  private thread: Worker | undefined;
  private hasSigint: (() => boolean) | undefined;

  constructor() {
    this.watch(0);
  }

  /** A clock that stands while the process is suspended. */
  get seconds(): number {
    return awakeSeconds(this.board);
  }

  /** Whether `interruptibly` is running. */
  get isInside(): boolean {
    return slot.interruptibleWork !== undefined;
  }

  /** Whether the thread has been asked for, and does not listen yet. */
  get isStarting(): boolean {
    return this.thread !== undefined && this.board[Slot.LastRound] === 0;
  }

  get isAlarmed(): boolean {
    return this.board[Slot.Alarm] !== Alarm.None;
  }

  /** Notes a SIGINT that has come outside `interruptibly` since the first call. Pre: SIGINT has no listener. */
  pollSigint(): void {
    if ((this.hasSigint ??= holdSigint())()) this.noteSignal();
  }

  /** Starts the thread, unless it runs already. The process then ends if `parent` does. */
  start(parent?: number): Worker {
    if (this.thread) return this.thread;
    if (closeDebugger()) this.noteSignal();
    const { Worker } = process.getBuiltinModule("node:worker_threads");
    this.thread = new Worker(packageFile("dist/cli/watchdog.cjs"), {
      workerData: { board: this.board, parent } satisfies Orders,
      execArgv: ["--expose-internals", "--no-warnings"],
      resourceLimits: { codeRangeSizeMb: CODE_MEGABYTES },
    });
    // Where no thread can be had, checkpoints still keep the limits.
    this.thread.on("error", () => undefined).unref();
    return this.thread;
  }

  /** Waits until the thread hears signals. Pre: it is started. */
  awaitThread(checkpoint: () => void): void {
    const deadline = process.uptime() + LONGEST_START_SECONDS;
    patiently(() => !this.isStarting || process.uptime() > deadline || undefined, checkpoint);
  }

  /** Sets the limits, of which 0 is none, and forgets that earlier ones were passed. */
  watch(megabytes: number, seconds = 0, secondsOfCpu = 0): void {
    this.board[Slot.MostBytes] = (megabytes || Infinity) * 2 ** 20;
    this.board[Slot.Deadline] = this.seconds + (seconds || Infinity);
    this.board[Slot.CpuDeadline] = cpuSeconds() + (secondsOfCpu || Infinity);
    if (this.board[Slot.Alarm] !== Alarm.Signal) this.board[Slot.Alarm] = Alarm.None;
  }

  noteSignal(): void {
    this.board[Slot.Alarm] ||= Alarm.Signal;
  }

  /** Checks the memory without waiting for the thread. */
  weigh(): void {
    if (process.memoryUsage.rss() > this.board[Slot.MostBytes]) this.board[Slot.Alarm] ||= Alarm.Memory;
  }

  /** Pre: `isAlarmed`. */
  failure(): Error {
    const alarm = this.board[Slot.Alarm];
    if (alarm !== Alarm.Memory) return new Interrupted(alarm === Alarm.Time ? "time limit" : "signal");
    const megabytes = this.board[Slot.MostBytes] / 2 ** 20;
    return new MemoryError(`the run needs more than ${megabytes} MB of memory`, "--memory-limit raises the limit");
  }

  /** Runs synchronous code, which vm ends at a SIGINT, the user's or the thread's, or after `seconds`. */
  interruptibly<T>(work: () => T, seconds = Infinity): T {
    if (this.isInside) return work();
    const { board } = this;
    const timeout = Math.ceil(seconds * 1000);
    slot.interruptibleWork = () => {
      board[Slot.IsBreakable] = 1;
      try {
        // From here on a SIGINT ends the script, at whose end vm would forget an earlier one.
        if (this.hasSigint?.()) {
          this.noteSignal();
          throw this.failure();
        }
        return work();
      } finally {
        board[Slot.IsBreakable] = 0;
      }
    };
    try {
      return CALL.runInThisContext({
        breakOnSigint: true,
        displayErrors: false,
        timeout: timeout < LONGEST_TIMER_MS ? Math.max(1, timeout) : undefined,
      }) as T;
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === "ERR_SCRIPT_EXECUTION_TIMEOUT") board[Slot.Alarm] ||= Alarm.Time;
      else if (code === "ERR_SCRIPT_EXECUTION_INTERRUPTED") this.noteSignal();
      else throw error;
      board[Slot.IsBreakable] = 0;
      throw this.failure();
    } finally {
      delete slot.interruptibleWork;
    }
  }
}
