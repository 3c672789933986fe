import { writeAll } from "./descriptor.js";
import { clearProgress } from "./progress.js";

const CHUNK = 1 << 16;

/** The reader has gone, as `head` does. */
export class PipeClosed extends Error {}

function send(bytes: Uint8Array): void {
  clearProgress();
  try {
    writeAll(1, bytes);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw code === "EPIPE" || code === "ECONNRESET" ? new PipeClosed() : error;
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
    send(bytes);
  },

  flush(): void {
    if (pending === "") return;
    const bytes = Buffer.from(pending);
    pending = "";
    send(bytes);
  },
};
