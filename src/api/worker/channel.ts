import type { Control } from "../../base/control.js";
import { Interrupted, MemoryError } from "../../base/errors.js";
import type { Reply } from "../protocol.js";
import type { SourceFile } from "../types.js";

const POLL_MILLISECONDS = 10;
const PAUSE_MILLISECONDS = 30;
const PROGRESS_MILLISECONDS = 200;
const MOST_UNSENT = 2 ** 16;

/** The worker's side of the current job: its limits, and its line to the caller. A session keeps one across jobs. */
export class Channel implements Control {
  /** The most bytes that any job has been seen to hold. */
  peak = 0;
  private started = 0;
  private limits = { seconds: Infinity, megabytes: Infinity };
  private isStopped = false;
  private printed = "";
  private due = { poll: 0, pause: 0, progress: 0 };
  private resume: ((file: never) => void) | undefined;
  private readonly meters = new Map<string, () => number>();

  constructor(private readonly post: (reply: Reply) => void) {}

  send(reply: Reply): void {
    this.flush();
    this.post(reply);
  }

  /** Text is sent at the next poll, since a message for each line would swamp the caller. */
  print(text: string): void {
    this.printed += text;
    if (this.printed.length > MOST_UNSENT) this.flush();
  }

  private flush(): void {
    if (this.printed) this.post({ kind: "print", text: this.printed });
    this.printed = "";
  }

  begin(seconds: number, megabytes: number): void {
    const now = (this.started = performance.now());
    this.limits = { seconds, megabytes };
    this.isStopped = false;
    this.due = { poll: 0, pause: now + PAUSE_MILLISECONDS, progress: now + PROGRESS_MILLISECONDS };
  }

  /** Lets go of what the meters hold. */
  forget(): void {
    this.meters.clear();
  }

  stop(): void {
    this.isStopped = true;
    this.answered(undefined);
  }

  answered(file: unknown): void {
    this.resume?.(file as never);
    this.resume = undefined;
  }

  /** As `handOver`, but the time is the caller's own, so it does not count. */
  async ask<T = SourceFile>(reply: Reply): Promise<T | undefined> {
    const before = performance.now();
    const answer = await this.handOver<T>(reply);
    this.started += performance.now() - before;
    return answer;
  }

  /** Sends a message, and waits for the caller. */
  async handOver<T>(reply: Reply): Promise<T | undefined> {
    const answer = new Promise<T | undefined>((resolve) => (this.resume = resolve));
    this.send(reply);
    const file = this.isStopped ? undefined : await answer;
    if (this.isStopped) throw new Interrupted("signal");
    return file;
  }

  // These are properties, since wrappers copy them.
  readonly checkpoint: Control["checkpoint"] = (describe) => {
    const { due, limits } = this;
    const now = performance.now();
    const seconds = (now - this.started) / 1000;
    if (this.isStopped || seconds >= limits.seconds) throw new Interrupted(this.isStopped ? "signal" : "time limit");
    if (now < due.poll) return;
    due.poll = now + POLL_MILLISECONDS;
    this.flush();
    const bytes = [...this.meters.values()].reduce((sum, meter) => sum + meter(), 0);
    this.peak = Math.max(this.peak, bytes);
    if (bytes > limits.megabytes * 2 ** 20)
      throw new MemoryError(`the call needs more than its memoryLimit of ${limits.megabytes} MB`);
    if (!describe || now < due.progress) return;
    due.progress = now + PROGRESS_MILLISECONDS;
    this.send({ kind: "progress", progress: { seconds, message: describe() } });
  };

  readonly pause: Control["pause"] = async (describe) => {
    if (performance.now() >= this.due.pause) {
      await new Promise((resolve) => setTimeout(resolve));
      this.due.pause = performance.now() + PAUSE_MILLISECONDS;
    }
    this.checkpoint(describe);
  };

  readonly interruptibly: Control["interruptibly"] = (work) => work();

  readonly meter: NonNullable<Control["meter"]> = (part, bytes) => void this.meters.set(part, bytes);
}
