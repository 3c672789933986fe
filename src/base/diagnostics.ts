import { worded } from "./advice.js";
import type { Diagnostic, Place } from "./errors.js";

/** How much of a long line to show on each side of the place. */
const CONTEXT = 80;
const LONGEST_WORD = 200;

/** A diagnostic as a compiler prints it: the place and cause, the line, and the remedy under a caret. */
export function formatDiagnostic({ severity, message, hint: advice, place }: Diagnostic): string {
  const hint = worded(advice);
  const where = place ? `${place.file}:${place.line}:${place.column}` : "wasmodels";
  const headline = `${where}: ${severity}: ${message}\n`;
  if (place?.lineText === undefined) return hint ? `${headline}  ${hint}\n` : headline;
  const [before, after] = excerpt(place, place.lineText);
  const gutter = " ".repeat(String(place.line).length);
  const indent = before.replace(/[^\t]/gu, " ");
  return `${headline}  ${place.line} | ${before}${after}\n  ${gutter} | ${indent}^${hint ? ` ${hint}` : ""}\n`;
}

function excerpt({ column }: Place, line: string): [string, string] {
  const at = column - 1;
  const before = (at > CONTEXT ? "..." : "") + line.slice(Math.max(0, at - CONTEXT), at);
  const after = line.slice(at, at + CONTEXT) + (line.length > at + CONTEXT ? "..." : "");
  return [printable(before), printable(after)];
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

/** Control characters from a damaged file must not reach the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\t -~\u00a0-\uffff]/g, "?");
}
