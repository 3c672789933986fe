import { worded, type Advice, type Hint } from "./advice.js";
import type { Code } from "./codes.js";

/** A place in a user's file. Lines and columns count from 1. */
export interface Place {
  file: string;
  line: number;
  column: number;
  /** Just past the last character that is meant. */
  end?: { line: number; column: number };
  /** The text of the first line, for showing under the message. */
  lineText?: string;
}

export interface Diagnostic {
  severity: "error" | "warning";
  code: Code;
  /** The cause. */
  message: string;
  /** The same as data, if it mentions an option. */
  phrasing?: Advice;
  /** The remedy. */
  hint?: Hint;
  place?: Place;
}

/** Input that is wrong or not supported: a program, a file, an option or an outside solver's reply. */
export class InputError extends Error {
  constructor(readonly diagnostics: readonly Diagnostic[]) {
    super(diagnostics.map((diagnostic) => diagnostic.message).join("\n"));
  }
}

export function diagnostic(
  severity: Diagnostic["severity"],
  code: Code,
  cause: Hint,
  hint?: Hint,
  place?: Place,
): Diagnostic {
  return {
    severity,
    code,
    message: worded(cause)!,
    ...(typeof cause === "object" && { phrasing: cause }),
    hint,
    place,
  };
}

export function inputError(code: Code, cause: Hint, hint?: Hint, place?: Place): InputError {
  return new InputError([diagnostic("error", code, cause, hint, place)]);
}

/** The run needs more memory than it may have. */
export class MemoryError extends Error {
  readonly code = "out-of-memory";

  constructor(
    message: string,
    readonly hint?: Hint,
    readonly place?: Place,
  ) {
    super(message);
  }
}

export function isAllocationFailure(error: unknown): boolean {
  return (
    error instanceof RangeError &&
    /allocation failed|invalid (typed )?array length|invalid string length|out of memory/i.test(error.message)
  );
}

/** The time limit has passed, or the user has asked to stop. */
export class Interrupted extends Error {
  readonly code = "stopped";

  constructor(readonly reason: "time limit" | "signal") {
    super(`interrupted by ${reason}`);
  }
}
