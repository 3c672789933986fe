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

export type Clock = "wall" | "cpu";

/** Costs, or a bound on them, and when they were reached, on the clock of the run's limit. */
export interface Moment {
  seconds: number;
  costs: number[];
}

export interface Environment {
  /** Its name, and its version if it tells one. */
  solver: string;
  /** A digest of the solver's files, which tells builds of one version apart. */
  build: string;
  node: string;
  processor: string;
  system: string;
  /** When the run ended. */
  date: string;
}

/** What came of it. Null stands for what is unknown or does not apply. Optional fields are absent from older rows. */
export interface Outcome {
  status: Status;
  answers: number;
  /** The number of all answer sets, if the run has proved it. */
  count: number | null;
  costs: number[] | null;
  lowerBound: number[] | null;
  improvements?: Moment[] | null;
  bounds?: Moment[] | null;
  seconds: {
    total: number;
    ground: number | null;
    translate: number | null;
    search: number | null;
    cpu?: number | null;
  };
  peakMegabytes: number | null;
  size: { atoms: number; rules: number } | null;
  statistics: Record<string, number>;
  /** Of the first answers that an outside solver has printed. */
  answersDigest?: string | null;
  /** Who is to blame for an error or a crash. */
  fault?: "run" | "surroundings" | null;
  message: string | null;
  warnings: string | null;
  answerSets: ({ atoms: string[]; costs: number[] | null } & Details)[] | null;
}

export interface Row extends Label, Outcome {
  version: number;
  environment?: Environment;
}

/** An outcome about which little is known yet. */
export function bareOutcome(status: Status, total: number, message: string | null = null): Outcome {
  return {
    ...{ status, answers: 0, count: null, costs: null, lowerBound: null, improvements: null, bounds: null },
    seconds: { total, ground: null, translate: null, search: null, cpu: null },
    ...{ peakMegabytes: null, size: null, statistics: {}, answersDigest: null },
    ...{ fault: isFailure({ status }) ? "run" : null, message, warnings: null, answerSets: null },
  };
}

/** How a run ends. The rest of its outcome says how far it got. */
export type Ending = Pick<Outcome, "status" | "fault" | "message">;

export function ending(status: Status, message: string | null = null, fault: Outcome["fault"] = "run"): Ending {
  return { status, message, fault: isFailure({ status }) ? fault : null };
}

/** The clocks of the stages run on while a process is suspended, and that of the total does not. */
export function withinTotal(seconds: Outcome["seconds"]): Outcome["seconds"] {
  let left = seconds.total;
  const [ground, translate, search] = [seconds.ground, seconds.translate, seconds.search].map((stage) => {
    const kept = stage && Math.min(stage, left);
    left -= kept ?? 0;
    return kept;
  });
  return { ...seconds, ground, translate, search };
}

export function makeRow(
  { instance, entry, constants, seed, files, command, options, hash }: Label,
  outcome: Outcome,
  environment?: Environment,
): Row {
  const recipe = { files, command, options, hash };
  return { version: FORMAT_VERSION, instance, entry, constants, seed, ...outcome, environment, ...recipe };
}

/** Rows with one key are the same run. */
export function keyOf({ instance, entry, hash }: Label): string {
  return `${hash}\0${entry}\0${instance}`;
}

/** An instance with its constants: the unit on which entries are compared. */
export function caseOf({ instance, constants }: Label): string {
  return Object.entries(constants).reduce((text, [name, value]) => `${text} ${name}=${value}`, instance);
}

/** Under `--opt-mode=enum` clasp says OPTIMUM FOUND when it has listed all, whatever the last one costs. */
export function seeksOptimum({ command, options }: Label): boolean {
  const isEnumeration = (text = ""): boolean => /--opt-mode[= ]enum/.test(text);
  return !options.some(isEnumeration) && !isEnumeration(command?.join(" "));
}

export function isSolved({ status }: Outcome): boolean {
  return status === "satisfiable" || status === "unsatisfiable" || status === "optimum";
}

export function isFailure({ status }: Pick<Outcome, "status">): boolean {
  return status === "error" || status === "crash";
}

/** Such a row says nothing about the solver. It is in no ranking, and its run is done again. */
export function isDisturbed({ fault }: Outcome): boolean {
  return fault === "surroundings";
}

export function clockOf({ options }: Label): Clock {
  return options.includes("--clock=cpu") ? "cpu" : "wall";
}

/** The run's time on the clock of its limit. */
export function timeOf(row: Row): number {
  return (clockOf(row) === "cpu" ? row.seconds.cpu : null) ?? row.seconds.total;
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
