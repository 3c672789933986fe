/** The results format of docs/results-format.md. Fields may be added; any other change needs a new version. */
import type { Details } from "../../solve/summary.js";

export const FORMAT_VERSION = 1;

export const STATUSES = [
  "satisfiable",
  "unsatisfiable",
  "optimum",
  "unknown",
  "timeout",
  "memout",
  "error",
  "crash",
] as const;

export type Status = (typeof STATUSES)[number];

/** What was run. */
export interface Label {
  instance: string;
  entry: string;
  constants: Record<string, string>;
  seed: number | null;
  files: string[];
  /** An outside solver's program and arguments. */
  command: string[] | null;
  options: string[];
  hash: string;
}

/** What came of it. Null stands for what is unknown or does not apply. */
export interface Outcome {
  status: Status;
  answers: number;
  /** The number of all answer sets, if the run has proved it. */
  count: number | null;
  costs: number[] | null;
  lowerBound: number[] | null;
  seconds: { total: number; ground: number | null; translate: number | null; search: number | null };
  peakMegabytes: number | null;
  size: { atoms: number; rules: number } | null;
  statistics: Record<string, number>;
  message: string | null;
  warnings: string | null;
  answerSets: ({ atoms: string[]; costs: number[] | null } & Details)[] | null;
}

export interface Row extends Label, Outcome {
  version: number;
}

/** An outcome about which little is known yet. */
export function bareOutcome(status: Status, total: number, message: string | null = null): Outcome {
  return {
    ...{ status, answers: 0, count: null, costs: null, lowerBound: null },
    seconds: { total, ground: null, translate: null, search: null },
    ...{ peakMegabytes: null, size: null, statistics: {}, message, warnings: null, answerSets: null },
  };
}

/** The clocks of the stages run on while a process is suspended, and that of the total does not. */
export function withinTotal(seconds: Outcome["seconds"]): Outcome["seconds"] {
  let left = seconds.total;
  const [ground, translate, search] = [seconds.ground, seconds.translate, seconds.search].map((stage) => {
    const kept = stage && Math.min(stage, left);
    left -= kept ?? 0;
    return kept;
  });
  return { total: seconds.total, ground, translate, search };
}

export function makeRow(
  { instance, entry, constants, seed, files, command, options, hash }: Label,
  outcome: Outcome,
): Row {
  return { version: FORMAT_VERSION, instance, entry, constants, seed, ...outcome, files, command, options, hash };
}

/** Rows with one key are the same run. */
export function keyOf({ instance, entry, hash }: Label): string {
  return JSON.stringify([instance, entry, hash]);
}

/** An instance with its constants: the unit on which entries are compared. */
export function caseOf({ instance, constants }: Label): string {
  return [instance, ...Object.entries(constants).map(([name, value]) => `${name}=${value}`)].join(" ");
}

/** Under `--opt-mode=enum` clasp says OPTIMUM FOUND when it has listed all, whatever the last one costs. */
export function seeksOptimum({ command, options }: Label): boolean {
  return !/--opt-mode[= ]enum/.test([...(command ?? []), ...options].join(" "));
}

export function isSolved({ status }: Outcome): boolean {
  return status === "satisfiable" || status === "unsatisfiable" || status === "optimum";
}

export function isFailure({ status }: Outcome): boolean {
  return status === "error" || status === "crash";
}

export function isRow(value: unknown): value is Row {
  const row = (value ?? {}) as Row;
  return (
    row.version === FORMAT_VERSION &&
    [row.instance, row.entry, row.hash].every((field) => typeof field === "string") &&
    [row.constants, row.statistics].every((field) => field instanceof Object) &&
    STATUSES.includes(row.status) &&
    Array.isArray(row.options) &&
    typeof row.seconds?.total === "number"
  );
}
