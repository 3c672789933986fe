import { readSync } from "node:fs";
import type { Control } from "../base/control.js";
import { whenReady } from "./patiently.js";

const decoder = new TextDecoder();

/** Waits for some more text, and gives nothing at the end. */
export function moreInput(control: Control): string | undefined {
  // Making the stream keeps a pipe or a terminal from blocking.
  const { fd } = process.stdin;
  const buffer = Buffer.allocUnsafe(1 << 16);
  const size = whenReady(
    () => readSync(fd, buffer),
    () => control.checkpoint(),
  );
  return size === 0 ? decoder.decode() || undefined : decoder.decode(buffer.subarray(0, size), { stream: true });
}
