import type { Hint } from "../base/advice.js";
import type { Code, WarningCode } from "../base/codes.js";
import { diagnostic, InputError, type Diagnostic, type Place } from "../base/errors.js";
import { IntList } from "../base/lists.js";
import { isWanted } from "../base/warnings.js";
import { termEnd } from "./extent.js";
import { LIMITS, type Fault } from "./limits.js";
import { placeIn, type SourceMap } from "./source.js";

export type Warning = [message: string, hint: Hint];

interface Report extends Omit<Diagnostic, "place"> {
  at: number | undefined;
  end?: number;
}

/** These are of a term, even where it begins a statement. */
const OF_TERMS: readonly Code[] = ["unsafe-variable", "atom-undefined", "operation-undefined", "suspicious"];

/** Collects errors and warnings, so that one run reports several. Each is kept once. */
export class Reporter {
  errorCount = 0;
  /** Set while lparse's reading is to give way to gringo's if grounding meets something that lparse stops on. */
  isTentative = false;
  private warningCount = 0;
  private pending: Report[] = [];
  private readonly seen = new Set<string>();
  /** The places whose operations have had their warning. */
  readonly explained = new Set<number>();
  /** Of the statements that have a tree. */
  private readonly starts = new IntList();
  private readonly ends = new IntList();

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

  noteStatement(start: number, end: number): void {
    this.starts.push(start);
    this.ends.push(end);
  }

  /** Of the statement that begins at the position, or else of the term. */
  place(at: number, ofTerm = false, end?: number): Place {
    const [source, offset] = this.sources.locate(at);
    const statement = ofTerm ? -1 : this.starts.view().indexOf(at);
    const known = end ?? (statement < 0 ? undefined : this.ends.data[statement]);
    return placeIn(source, offset, known === undefined ? termEnd(source.text, offset) : offset + known - at);
  }

  error(code: Code, at: number | undefined, cause: Hint, hint?: Hint, end?: number): void {
    if (!this.full && this.add({ ...diagnostic("error", code, cause, hint), at, end })) this.errorCount++;
  }

  /** `at` is its place unless it knows a better one. */
  fault(fault: Fault, at?: number): void {
    this.error(fault.code, fault.at ?? at, fault.phrasing, fault.hint, fault.end);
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
    for (const { at, end, ...report } of reports) {
      const place = at === undefined ? undefined : this.place(at, OF_TERMS.includes(report.code), end);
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
