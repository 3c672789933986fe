import { worded, type Naming } from "../base/advice.js";
import type { Diagnostic as Unworded } from "../base/errors.js";

export interface Diagnostic extends Omit<Unworded, "code" | "hint"> {
  /** A name that stays when the wording changes, such as "unsafe-variable". docs/diagnostics.md lists them. */
  code: string;
  /** The remedy. */
  hint?: string;
}

const libraryName: Naming = ({ flag, value }) => (value === undefined ? flag : `${flag}: "${value}"`);

export function inLibraryWords(diagnostic: Unworded): Diagnostic {
  return { ...diagnostic, hint: worded(diagnostic.hint, libraryName) };
}
