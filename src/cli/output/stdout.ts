import { writeSync } from "node:fs";
import { clearProgress } from "./progress.js";

const CHUNK = 1 << 16;

/** The reader has gone, as `head` does. */
export class PipeClosed extends Error {}

/** Blocking writes keep memory constant however slow the reader is, where `process.stdout` would queue them. */
function writeAll(bytes: Uint8Array): void {
  clearProgress();
  for (let written = 0; written < bytes.length;) {
    try {
      written += writeSync(1, bytes, written);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === "EPIPE" || code === "ECONNRESET") throw new PipeClosed();
      if (code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

let pending = "";

/** Buffered standard output. `main` flushes it at the end, and a `Control` at each checkpoint. */
export const stdout = {
  write(text: string): void {
    pending += text;
    if (pending.length >= CHUNK) stdout.flush();
  },

  writeBytes(bytes: Uint8Array): void {
    stdout.flush();
    writeAll(bytes);
  },

  flush(): void {
    if (pending === "") return;
    const bytes = Buffer.from(pending);
    pending = "";
    writeAll(bytes);
  },
};
