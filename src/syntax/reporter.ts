import { InputError, type Diagnostic } from "../base/errors.js";
import { LIMITS } from "./limits.js";
import type { SourceMap } from "./source.js";

export type Warning = [message: string, hint: string];
/** These are clingo's. Nothing is of the kind "global-variable". */
const KINDS = ["atom-undefined", "operation-undefined", "file-included", "global-variable", "other"] as const;
export type WarningKind = (typeof KINDS)[number];

/** lparse's classes of warnings can only be switched on, and they all are. */
const LPARSE_CLASSES = ["arity", "extended", "library", "similar", "unsat", "domain", "weight", "syntax", "typo"];

export const WARNING_WORDS = [
  "all",
  "none",
  "error",
  ...KINDS.flatMap((kind) => [kind, `no-${kind}`]),
  ...LPARSE_CLASSES,
];

/** `words` are the values of -W, in order. */
export function isWanted(kind: WarningKind, words: readonly string[]): boolean {
  const last = words.findLast((word) => ["all", "none", "error", kind, `no-${kind}`].includes(word));
  return last !== "none" && last !== `no-${kind}`;
}

interface Report {
  severity: Diagnostic["severity"];
  kind: WarningKind;
  at: number | undefined;
  message: string;
  hint: string | undefined;
}

/** Collects errors and warnings, so that one run reports several. Each is kept once. */
export class Reporter {
  errorCount = 0;
  private warningCount = 0;
  private pending: Report[] = [];
  private readonly seen = new Set<string>();

  /** `warningWords` are the values of -W, in order. */
  constructor(
    readonly sources: SourceMap,
    readonly warningWords: string[],
  ) {}

  /** Whether further errors would go unreported. */
  get full(): boolean {
    return this.errorCount >= LIMITS.diagnostics;
  }

  /** The position of the earliest error. */
  get firstError(): number {
    return Math.min(...this.pending.map((report) => (report.severity === "error" ? (report.at ?? 0) : Infinity)));
  }

  error(at: number | undefined, message: string, hint?: string): void {
    if (!this.full && this.add({ severity: "error", kind: "other", at, message, hint })) this.errorCount++;
  }

  wants(kind: WarningKind): boolean {
    return this.warningCount < LIMITS.diagnostics && isWanted(kind, this.warningWords);
  }

  warn(kind: WarningKind, at: number | undefined, message: string, hint?: string): void {
    if (this.wants(kind) && this.add({ severity: "warning", kind, at, message, hint })) this.warningCount++;
  }

  /** Hands over what has been reported: warnings to `print`, and errors by throwing them. */
  flush(print: (warning: Diagnostic) => void): void {
    const reports = this.pending.sort((a, b) => (a.at ?? 0) - (b.at ?? 0));
    this.pending = [];
    const errors: Diagnostic[] = [];
    for (const { severity, at, message, hint } of reports) {
      const place = at === undefined ? undefined : this.sources.place(at);
      if (severity === "warning" && !this.warningWords.includes("error")) print({ severity, message, hint, place });
      else errors.push({ severity: "error", message, hint, place });
    }
    if (errors.length > 0) throw new InputError(errors);
  }

  private add(report: Report): boolean {
    const key = `${report.at} ${report.message}`;
    if (this.seen.has(key)) return false;
    this.seen.add(key);
    this.pending.push(report);
    return true;
  }
}
