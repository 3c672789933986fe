import { stderr } from "./stderr.js";

let drawn = false;

/** Draws the progress line over the last one. Pre: standard error is a terminal. */
export function drawProgress(line: string): void {
  stderr.write(`\r\x1b[K${line.slice(0, (process.stderr.columns || 80) - 1)}`);
  drawn = true;
}

/** Call before writing anything else to the terminal. */
export function clearProgress(): void {
  if (drawn) stderr.write("\r\x1b[K");
  drawn = false;
}
