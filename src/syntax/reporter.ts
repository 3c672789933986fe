import type { Hint } from "../base/advice.js";
import type { Code, WarningCode } from "../base/codes.js";
import { InputError, type Diagnostic } from "../base/errors.js";
import { isWanted } from "../base/warnings.js";
import { LIMITS } from "./limits.js";
import type { SourceMap } from "./source.js";

export type Warning = [message: string, hint: Hint];

interface Report extends Omit<Diagnostic, "place"> {
  at: number | undefined;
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

  error(code: Code, at: number | undefined, message: string, hint?: Hint): void {
    if (!this.full && this.add({ severity: "error", code, at, message, hint })) this.errorCount++;
  }

  wants(code: WarningCode): boolean {
    return this.warningCount < LIMITS.diagnostics && isWanted(code, this.warningWords);
  }

  warn(code: WarningCode, at: number | undefined, message: string, hint?: Hint): void {
    if (this.wants(code) && this.add({ severity: "warning", code, at, message, hint })) this.warningCount++;
  }

  /** Hands over what has been reported: warnings to `print`, and errors by throwing them. */
  flush(print: (warning: Diagnostic) => void): void {
    const reports = this.pending.sort((a, b) => (a.at ?? 0) - (b.at ?? 0));
    this.pending = [];
    const errors: Diagnostic[] = [];
    for (const { at, ...report } of reports) {
      const place = at === undefined ? undefined : this.sources.place(at);
      if (report.severity === "warning" && !this.warningWords.includes("error")) print({ ...report, place });
      else errors.push({ ...report, severity: "error", place });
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
