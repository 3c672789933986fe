import type { Control } from "../../base/control.js";
import { inputError, type Diagnostic } from "../../base/errors.js";
import type { Literal } from "../../program/ground-program.js";
import { withCommas } from "../../syntax/limits.js";
import { placeIn, type Source } from "../../syntax/source.js";
import { NumericReader } from "../read/numeric.js";

/** A Map holds no more than 2^24 names. */
export const MOST_VARIABLES = 16_000_000;

export type Warn = (warning: Diagnostic) => void;

/** What the readers of formulas share: each variable is an atom that is chosen freely, and shown. */
export class FormulaReader extends NumericReader {
  private statementCount = 0;
  /** Where the first statement begins that the header does not count. */
  private firstSurplus = 0;

  constructor(
    private readonly file: Source,
    format: string,
    control: Control,
    /** Sticky: matches where a comment begins. */
    private readonly comment: RegExp,
    private readonly warn: Warn,
  ) {
    super(file, format, control, "the program that made it");
  }

  /** Moves past blanks and comments. Returns whether anything follows. */
  nextToken(): boolean {
    while (this.nextLine()) {
      this.comment.lastIndex = this.at;
      if (!this.comment.test(this.text)) return true;
      this.restOfLine();
    }
    return false;
  }

  /** Reads the next token if the sticky pattern matches it. */
  accept(pattern: RegExp): string | undefined {
    this.nextToken();
    pattern.lastIndex = this.at;
    if (!pattern.test(this.text)) return undefined;
    return this.text.slice(this.at, (this.at = pattern.lastIndex));
  }

  /** The value of the token just read. */
  exact(digits: string): number {
    const value = parseInt(digits);
    if (Number.isSafeInteger(value)) return value;
    this.refuse("too-large", "numbers beyond 2^53 - 1 are not supported", "scale the coefficients down");
  }

  /** As `fail`, for a file that is not damaged. */
  refuse(code: "too-large" | "unsupported", message: string, hint: string): never {
    throw inputError(code, message, hint, placeIn(this.file, this.token));
  }

  newVariable(name: string): number {
    const atom = this.program.newAtom();
    this.program.addRule(true, [atom], []);
    this.addOutput(name, atom);
    this.tick();
    return atom;
  }

  /** A literal that holds when all of these do. */
  conjunction(literals: readonly Literal[]): Literal {
    if (literals.length === 1) return literals[0];
    const atom = this.program.newAtom();
    this.program.addRule(false, [atom], literals);
    return atom;
  }

  /** Call at the start of each clause or constraint, with the header's number of them if there is one. */
  countStatement(declared: number | undefined): void {
    if (this.statementCount++ === declared) this.firstSurplus = this.token;
  }

  /** A file that was cut at the end of a line would otherwise be solved as an easier one. */
  checkCount(declared: number | undefined, what: "clauses" | "constraints"): void {
    if (declared === undefined || this.statementCount === declared) return;
    const [found, expected] = [this.statementCount, declared].map(withCommas);
    if (this.statementCount < declared) {
      const message = `the file ends after ${found} of the ${expected} ${what} that its header declares`;
      this.fail(message, "it may be truncated; copy it again, or correct the header");
    }
    const isEmpty = what === "clauses" && /^0(?!\S)/.test(this.text.slice(this.firstSurplus, this.firstSurplus + 2));
    this.warn({
      severity: "warning",
      code: "header-mismatch",
      message: `the file has more ${what} than its header declares: ${found} for ${expected}`,
      hint: isEmpty
        ? "a lone 0 is the empty clause, which makes the formula unsatisfiable; remove it if it only marks the end"
        : "those from here on count too; remove them, or correct the header",
      place: placeIn(this.file, this.firstSurplus),
    });
  }
}
