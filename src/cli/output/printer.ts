import type { Diagnostic } from "../../base/errors.js";
import type { Answer, Summary } from "../../solve/summary.js";

/** What is printed at the end of a run. */
export interface Outcome {
  summary: Summary;
  /** Why the run was cut short, if it was. */
  interruption: "time limit" | "signal" | "memory limit" | undefined;
  /** Those that ended it. */
  errors: readonly Diagnostic[];
  consequenceMode: "Brave" | "Cautious" | undefined;
  threads: number;
  totalSeconds: number;
  cpuSeconds: number;
  /** With `--stats`: groups of figures, by their labels. */
  statistics: Record<string, Record<string, number>> | undefined;
}

/** One layout of the solver's output. */
export interface Printer {
  begin(inputs: readonly string[]): void;
  beginCall(): void;
  answer(answer: Answer, parts: { atoms: boolean; costs: boolean }): void;
  end(outcome: Outcome): void;
}

const nothing = (): void => undefined;
export const SILENT: Printer = { begin: nothing, beginCall: nothing, answer: nothing, end: nothing };

export const percent = (share: number): string => `${(100 * share).toFixed(2)}%`;

export const INTERRUPTION_LABELS = {
  "time limit": "TIME LIMIT",
  signal: "INTERRUPTED",
  "memory limit": "MEMORY LIMIT",
} as const;

/** What the text layouts print after an answer's atoms. */
export function detailLines(answer: Answer): string[] {
  const { undefined: atoms, degrees = [] } = answer.details();
  return atoms ? [["Undefined:", ...atoms].join(" ")] : degrees.map(({ rule, degree }) => `Degree ${degree}: ${rule}`);
}
