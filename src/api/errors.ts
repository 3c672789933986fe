import type { Place } from "../base/errors.js";
import type { Diagnostic } from "./diagnostics.js";

/** The base of the library's errors. By itself, it is a closed or busy session, or a fault in wasmodels. */
export class WasmodelsError extends Error {
  override readonly name: string = "WasmodelsError";
}

const located = (place: Place | undefined, message: string): string =>
  place ? `${place.file}:${place.line}:${place.column}: ${message}` : message;

/** A program, or an atom that was asked about, is wrong or not supported. */
export class ProgramError extends WasmodelsError {
  override readonly name = "ProgramError";

  constructor(readonly diagnostics: readonly Diagnostic[]) {
    super(
      diagnostics.map(({ place, message, hint }) => located(place, hint ? `${message} (${hint})` : message)).join("\n"),
    );
  }
}

export class TimeLimitError extends WasmodelsError {
  override readonly name = "TimeLimitError";

  constructor() {
    super("the time limit has passed");
  }
}

export class MemoryLimitError extends WasmodelsError {
  override readonly name = "MemoryLimitError";

  constructor(
    message: string,
    /** The rule that was being ground. */
    readonly place?: Place,
  ) {
    super(located(place, message));
  }
}
