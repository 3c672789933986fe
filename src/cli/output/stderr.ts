import { writeAll } from "./descriptor.js";

/** Standard error only comments on a run, so a full disk or a reader that has gone must not end it. */
export const stderr = {
  write(text: string): void {
    try {
      writeAll(2, Buffer.from(text));
    } catch {
      // There is nowhere left to say so.
    }
  },
};
