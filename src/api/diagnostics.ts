/** Diagnostics as the library's callers get them. */
import { worded, type Naming } from "../base/advice.js";
import { endOf } from "../base/diagnostics.js";
import type { Diagnostic as Unworded } from "../base/errors.js";

export interface Diagnostic extends Pick<Unworded, "severity" | "message" | "place"> {
  /** A name that stays when the wording changes, such as "unsafe-variable". */
  code: string;
  /** The remedy. */
  hint?: string;
}

/** By the command's flag. */
const OPTIONS = new Map([
  ...["dialect", "semantics", "facts", "functions", "preference", "degrees", "partial", "lazy", "heuristic", "branch"]
    .concat("project", "seed", "step", "atom", "answer", "notion", "omit", "sort", "grid", "refine", "why", "kernel")
    .map((name) => [name, name] as const),
  ["priorities", "preference"],
  ["const", "constants"],
  ["c", "constants"],
  ["models", "maxAnswers"],
  ["opt-mode", "optMode"],
  ["enum-mode", "enumMode"],
  ["minimize-variable", "minimizeVariable"],
  ["time-limit", "timeLimit"],
  ["memory-limit", "memoryLimit"],
  ["output", "format"],
  ["input", "inputs"],
  ["omit-about", "omitAbout"],
  ["cluster", "clusters"],
  ["extra-models", "extraModels"],
]);

export const libraryName: Naming = ({ flag, value }) => {
  const name = OPTIONS.get(flag);
  return name && (value === undefined ? `'${name}'` : `${name}: ${JSON.stringify(value)}`);
};

/** Lets the playground word a diagnostic for its own controls. It is not exported from the package. */
export const UNWORDED = Symbol.for("wasmodels.unworded");

export function inWordsOf(naming: Naming, unworded: Unworded): Diagnostic {
  const { severity, code, message, phrasing, hint, place } = unworded;
  const diagnostic = {
    severity,
    code,
    message: worded(phrasing, naming) ?? message,
    hint: worded(hint, naming),
    place: place && { ...place, end: endOf(place) },
  };
  return Object.defineProperty(diagnostic, UNWORDED, { value: unworded });
}

export const inLibraryWords = (diagnostic: Unworded): Diagnostic => inWordsOf(libraryName, diagnostic);
