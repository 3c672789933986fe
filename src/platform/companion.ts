import type { ChildProcess } from "node:child_process";
import { readSync, writeSync } from "node:fs";
import type { Control } from "../base/control.js";
import { killGroup } from "./kill-group.js";
import { whenReady } from "./patiently.js";

/** How long it may take to end by itself, and so to close its files. */
const GRACE_MS = 2000;
const NEW_LINE = 10;

type Pipe = {
  _handle?: { fd: number } | null;
  unref(): void;
  destroy(): void;
  on(event: "error", listener: () => void): void;
};

/**
 * A child process that answers each line on its descriptor 3 with a line, synchronously, since grounding cannot wait
 * for the event loop. Its descriptor 4 closes when this process ends in any way.
 */
export class Companion {
  private readonly child: ChildProcess;
  private readonly pipes: Pipe[];
  private readonly buffer = Buffer.alloc(1 << 16);
  private isBusy = false;
  private readonly onExit = (): void => this.end();

  constructor(
    [program, ...args]: string[],
    output: number,
    /** The line that asks it to exit. */
    private readonly farewell: string,
    private readonly control: Control,
  ) {
    const { spawn } = process.getBuiltinModule("node:child_process");
    this.child = spawn(program, args, { stdio: [0, output, 2, "pipe", "pipe"], detached: true });
    this.child.on("error", () => undefined).unref();
    this.pipes = this.hasStarted ? (this.child.stdio.slice(3) as unknown as Pipe[]) : [];
    for (const pipe of this.pipes) {
      pipe.on("error", () => undefined);
      pipe.unref();
    }
    process.once("exit", this.onExit);
  }

  get hasStarted(): boolean {
    return this.child.pid !== undefined;
  }

  /** Undefined if the process has ended. */
  exchange(line: string, checkpoint = (): void => this.control.checkpoint()): string | undefined {
    this.isBusy = true;
    for (let bytes = Buffer.from(`${line}\n`); bytes.length > 0;) {
      const written = this.whenReady((descriptor) => writeSync(descriptor, bytes), checkpoint);
      if (written === 0) return undefined;
      bytes = bytes.subarray(written);
    }
    const chunks: Buffer[] = [];
    while (chunks.at(-1)?.at(-1) !== NEW_LINE) {
      const size = this.whenReady((descriptor) => readSync(descriptor, this.buffer), checkpoint);
      if (size === 0) return undefined;
      chunks.push(Buffer.from(this.buffer.subarray(0, size)));
    }
    this.isBusy = false;
    return Buffer.concat(chunks).toString();
  }

  /** Ends it, with all that it has started. If it is listening, it first gets a moment to exit. */
  end(): void {
    const deadline = performance.now() + GRACE_MS;
    const [pipe] = this.pipes;
    if (pipe && !this.isBusy) this.exchange(this.farewell, () => void (performance.now() > deadline && pipe.destroy()));
    killGroup(this.child);
    process.off("exit", this.onExit);
    for (const each of this.pipes) each.destroy();
  }

  /** Gives 0 if the other end is closed. */
  private whenReady(transfer: (descriptor: number) => number, checkpoint: () => void): number {
    return whenReady(() => {
      // Node has no public way to a pipe's descriptor.
      const descriptor = this.pipes[0]._handle?.fd;
      return descriptor === undefined ? 0 : transfer(descriptor);
    }, checkpoint);
  }
}
