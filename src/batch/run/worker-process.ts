import { fork, type ChildProcess } from "node:child_process";
import { addressSpaceFlags } from "../../platform/address-space.js";
import { suspendedPart } from "../../platform/watchdog/board.js";
import { packageFile } from "../../platform/package-file.js";
import { GRACE_SECONDS, SURROUNDINGS_SIGNALS } from "./outside/solver-process.js";
import type { Job } from "../plan.js";
import { isSuspended, megabytesOf, treeOf } from "./process-tree.js";
import { wallLimit } from "./run-limits.js";
import { bareOutcome, ending, type Outcome, type Status } from "../results/results.js";

export interface Reply {
  outcome: Outcome;
  /** The name and version that an outside solver has printed. */
  version?: string;
}

/** A worker says that it is ready, and then answers each job. `spent` asks for a fresh process for the next one. */
export type WorkerMessage = "ready" | (Reply & { spent: boolean });

/** How a worker exits when it is sent a signal. */
export const SIGNALLED_EXIT = 75;
/** By this factor a run may pass its limit on memory before it is ended from outside. */
export const MEMORY_GRACE = 1.05;

const SCRIPT = packageFile("dist/cli/batch-worker.cjs");
const NO_DEBUGGER = ["--disable-sigusr1"].filter((flag) => process.allowedNodeEnvironmentFlags.has(flag));
const POLL_MS = 25;
const KEPT_ERROR_TEXT = 4000;
/** A worker that stops by itself can say how far it got, so it is given room to do so. */
const GRACE = { seconds: 0.9, exitMs: 500 };

/** A process that does one job after another. It is ended from here if it does not keep its limits itself. */
export class WorkerProcess {
  usable = true;
  private readonly child: ChildProcess;
  private readonly closed: Promise<undefined>;
  private readonly ready: Promise<unknown>;
  private receive: (message: WorkerMessage | undefined) => void = () => undefined;
  private errorText = "";

  constructor() {
    // In a group of its own, it does not get the terminal's Ctrl-C, which would look like a crash.
    this.child = fork(SCRIPT, {
      execArgv: ["--expose-gc", ...addressSpaceFlags(), ...NO_DEBUGGER],
      stdio: ["ignore", "ignore", "pipe", "ipc"],
      detached: true,
    });
    const note = (text: string): string => (this.errorText = (this.errorText + text).slice(0, KEPT_ERROR_TEXT));
    this.child.stderr?.setEncoding("utf8").on("data", note);
    this.child.on("message", (message: WorkerMessage) => this.receive(message));
    this.closed = new Promise((resolve) => {
      const end = (): void => {
        this.usable = false;
        this.receive(undefined);
        resolve(undefined);
      };
      this.child.on("exit", end).on("error", (error) => (note(error.message), end()));
    });
    this.ready = new Promise((resolve) => (this.receive = resolve));
  }

  async run(job: Job): Promise<Reply> {
    const hasStarted = (await this.ready) === "ready";
    let [seconds, lastReading] = [0, process.uptime()];
    const elapsed = (): number => {
      const step = process.uptime() - lastReading;
      lastReading += step;
      return isSuspended(this.child.pid ?? 0) ? seconds : (seconds += step - suspendedPart(step));
    };
    let exceeded: Status | undefined;
    let peak = 0;
    const enforceLimits = (): void => {
      peak = Math.max(peak, job.command ? 0 : megabytesOf(treeOf(this.child.pid ?? 0), "VmRSS"));
      if (peak > (job.limits.megabytes || Infinity) * MEMORY_GRACE) exceeded ??= "memout";
      if (elapsed() > wallLimit(job.limits) + GRACE.seconds + (job.command ? GRACE_SECONDS : 0)) exceeded ??= "timeout";
      if (exceeded) void this.stop();
    };
    const watch = setInterval(enforceLimits, POLL_MS);
    const reply = await new Promise<WorkerMessage | undefined>((resolve) => {
      this.receive = resolve;
      if (this.usable) this.child.send(job, () => undefined);
      else resolve(undefined);
    });
    clearInterval(watch);
    // What it wrote to standard error before it replied is read by the end of this turn of the event loop.
    await new Promise(setImmediate);
    const errorText = this.errorText.trim();
    this.errorText = "";
    if (typeof reply === "object") {
      if (reply.spent) await this.stop();
      const warnings = [errorText, reply.outcome.warnings].filter(Boolean).join("\n").slice(0, KEPT_ERROR_TEXT);
      return { version: reply.version, outcome: { ...reply.outcome, warnings: warnings || null } };
    }
    if (/out of memory/i.test(errorText)) exceeded ??= "memout";
    const { signalCode, exitCode } = this.child;
    const isOutside = !hasStarted || exitCode === SIGNALLED_EXIT || SURROUNDINGS_SIGNALS.includes(signalCode ?? "");
    const how = exitCode === SIGNALLED_EXIT ? "a signal" : (signalCode ?? `exit code ${exitCode}`);
    const guess = signalCode === "SIGKILL" ? ", as when the machine or the job runs out of memory" : "";
    const end = exceeded
      ? ending(exceeded)
      : ending(
          "crash",
          `the worker ended with ${how}${guess}\n${errorText}`.trim(),
          isOutside ? "surroundings" : "run",
        );
    return { outcome: { ...bareOutcome(end.status, elapsed()), ...end, peakMegabytes: peak || null } };
  }

  /** Hanging up first lets it end the solver that it may have started. */
  async stop(): Promise<void> {
    this.usable = false;
    if (this.child.connected) this.child.disconnect();
    const force = setTimeout(() => this.child.kill("SIGKILL"), GRACE.exitMs);
    await this.closed;
    clearTimeout(force);
  }
}
