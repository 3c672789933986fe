import type { Control } from "../../base/control.js";
import type { Literal } from "../../program/ground-program.js";
import { withCommas } from "../../syntax/limits.js";
import type { Source } from "../../syntax/source.js";
import { NumericReader } from "../read/numeric.js";

/** A Map holds no more than 2^24 names. */
export const MOST_VARIABLES = 16_000_000;

/** What the readers of formulas share: each variable is an atom that is chosen freely, and shown. */
export class FormulaReader extends NumericReader {
  constructor(
    source: Source,
    format: string,
    control: Control,
    /** Sticky: matches where a comment begins. */
    private readonly comment: RegExp,
  ) {
    super(source, format, control, "the program that made it");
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
    this.fail("numbers beyond 2^53 - 1 are not supported", "scale the coefficients down");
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

  /** A file that was cut at the end of a line would otherwise be solved as an easier one. */
  checkCount(found: number, declared: number, what: string): void {
    if (found >= declared) return;
    const message = `the file ends after ${withCommas(found)} of the ${withCommas(declared)} ${what} that its header declares`;
    this.fail(message, "it may be truncated; copy it again, or correct the header");
  }
}
