/** Diagnostics on standard error, and again in a JSON report. */
import { worded } from "../../base/advice.js";
import type { Diagnostic, Place } from "../../base/errors.js";
import { persona } from "../persona.js";
import { clearProgress } from "./progress.js";
import { stderr } from "./stderr.js";

const LONGEST_WORD = 200;

const warnings: Diagnostic[] = [];

export function printWarning(warning: Diagnostic): void {
  warnings.push(warning);
  clearProgress();
  stderr.write(persona.format(warning));
}

/** A place that has no end spans one word, with its arguments if it has any. */
export function endOf({ line, column, end, lineText = "" }: Place): Required<Place>["end"] {
  if (end) return end;
  const rest = lineText.slice(column - 1, column - 1 + LONGEST_WORD);
  let length = /^-?#?[\w']+|^\S?/.exec(rest)![0].length;
  for (let depth = 0; length < rest.length && (depth > 0 || rest[length] === "("); length++) {
    depth += +(rest[length] === "(") - +(rest[length] === ")");
  }
  return { line, column: column + (length || 1) };
}

/** The member of a JSON report that lists the warnings so far and these errors, in the library's form. */
export function diagnosticsReport(errors: readonly Diagnostic[] = []): { Diagnostics?: object[] } {
  const Diagnostics = [...warnings, ...errors].map(({ severity, code, message, hint, place }) => ({
    severity,
    code,
    message,
    hint: worded(hint),
    place: place && { file: place.file, line: place.line, column: place.column, end: endOf(place) },
  }));
  return Diagnostics.length > 0 || persona.alwaysListsDiagnostics ? { Diagnostics } : {};
}
