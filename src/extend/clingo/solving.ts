import { now } from "../../solve/call.js";
import type { Model } from "./model.js";

class Stopped extends Error {}

/** One query, which runs only while the script waits for it. */
export class Solving {
  isOver = false;
  private readonly found: Model[] = [];
  private deadline = Infinity;
  private failure: { error: unknown } | undefined;
  /** Holds the search back. */
  private gate: { passed: Promise<void>; open(): void; shut(reason: Stopped): void } | undefined;
  private wake = (): void => undefined;

  constructor(search: () => Promise<void>) {
    void this.hold()
      .then(search)
      .catch((error: unknown) => (this.failure = error instanceof Stopped ? undefined : { error }))
      .then(() => {
        this.isOver = true;
        this.wake();
      });
  }

  /** For the search to hand over a model, and wait. */
  offer(model: Model): Promise<void> {
    this.found.push(model);
    return this.hold();
  }

  /** For the search to call between its slices. */
  pause(): Promise<void> | undefined {
    return this.gate?.passed ?? (now() < this.deadline ? undefined : this.hold());
  }

  /** Searches until a model, the end, or for about this long. */
  async next(seconds: number): Promise<Model | undefined> {
    this.deadline = now() + seconds;
    if (this.found.length === 0) await this.release((gate) => gate.open());
    return this.found.shift();
  }

  async stop(): Promise<void> {
    while (!this.isOver) await this.release((gate) => gate.shut(new Stopped()));
  }

  private async release(how: (gate: Solving["gate"] & object) => void): Promise<void> {
    const { gate } = this;
    this.gate = undefined;
    if (gate) how(gate);
    if (!this.isOver) await new Promise<void>((resolve) => (this.wake = resolve));
    if (this.failure) throw this.failure.error;
  }

  private hold(): Promise<void> {
    if (!this.gate) {
      let [open, shut] = [(): void => undefined, (reason: Stopped): void => void reason];
      const passed = new Promise<void>((...settlers) => ([open, shut] = settlers));
      // Search may fail before it waits for this.
      passed.catch(() => undefined);
      this.gate = { passed, open, shut };
    }
    this.wake();
    return this.gate.passed;
  }
}
