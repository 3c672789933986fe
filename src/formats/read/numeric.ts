import type { Hint } from "../../base/advice.js";
import type { Code } from "../../base/codes.js";
import type { Control } from "../../base/control.js";
import { inputError } from "../../base/errors.js";
import { GroundProgram, type Literal } from "../../program/ground-program.js";
import { placeIn, type Source } from "../../syntax/source.js";

/** What the readers of ground formats share: numbers with located errors, and dense atoms and names. */
export class NumericReader {
  readonly program = new GroundProgram();
  readonly text: string;
  at = 0;
  /** Where the last number began. */
  protected token = 0;
  private statements = 0;
  private denseAtoms = new Int32Array(1024);
  private readonly sparseAtoms = new Map<number, number>();
  private readonly names: string[] = [];
  private readonly nameIds = new Map<string, number>();
  private readonly costMagnitudes = new Map<number, number>();

  constructor(
    private readonly source: Source,
    private readonly format: string,
    private readonly control: Control,
    private readonly writer = "the grounder",
  ) {
    this.text = source.text;
    const names = this.names;
    this.program.nameOf = (name) => names[name];
  }

  fail(
    message: string,
    hint: Hint = `the ${this.format} file is damaged; write it again with ${this.writer}`,
    code: Code = "damaged-file",
  ): never {
    const [word] = /^\S*/.exec(this.text.slice(this.token, this.token + 200))!;
    throw inputError(code, message, hint, placeIn(this.source, this.token, this.token + word.length));
  }

  /** Moves to the next line that is not blank. Returns whether there is one. */
  nextLine(): boolean {
    this.tick();
    while (this.text.charCodeAt(this.at) <= 32) this.at++;
    this.token = this.at;
    return this.at < this.text.length;
  }

  /** Skips blanks, and tells whether the line ends there. */
  atLineEnd(): boolean {
    let code = this.text.charCodeAt(this.at);
    while (code === 32 || code === 9) code = this.text.charCodeAt(++this.at);
    this.token = this.at;
    return code === 10 || this.at >= this.text.length;
  }

  endLine(): void {
    if (!this.atLineEnd()) this.fail("this line goes on after its statement is complete");
  }

  restOfLine(): string {
    const end = this.text.indexOf("\n", this.at);
    const start = this.at;
    this.at = end < 0 ? this.text.length : end;
    return this.text.slice(start, this.at).trim();
  }

  expected(what: string): never {
    if (this.text.slice(this.token).trim() === "") {
      const hint = `the file is truncated; check that ${this.writer} finished without an error`;
      this.fail(`the ${this.format} file ends where ${what} should follow`, hint);
    }
    this.fail(this.text[this.token] === "\n" ? `this line ends where ${what} should follow` : `expected ${what}`);
  }

  integer(what: string, min = -Number.MAX_SAFE_INTEGER, max = Number.MAX_SAFE_INTEGER): number {
    const text = this.text;
    let at = this.at;
    let code = text.charCodeAt(at);
    while (code === 32 || code === 9) code = text.charCodeAt(++at);
    this.token = at;
    const negative = code === 45;
    if (negative) code = text.charCodeAt(++at);
    const firstDigit = at;
    let value = 0;
    for (; code >= 48 && code <= 57; code = text.charCodeAt(++at)) value = value * 10 + (code - 48);
    if (at === firstDigit || code > 32) this.expected(what);
    if (negative) value = 0 - value;
    if (value < min || value > max) this.fail(`${text.slice(this.token, at).slice(0, 30)} is out of range for ${what}`);
    this.at = at;
    return value;
  }

  count(): number {
    return this.integer("a count", 0);
  }

  /** A length and a text. It counts bytes: of UTF-8, or of a one-byte encoding if the grounder's input had one. */
  countedText(): string {
    const { text } = this;
    const length = this.count();
    const start = this.at + 1;
    let end = start;
    for (let bytes = 0; bytes < length; end++) {
      if (end >= text.length) this.fail(`the ${this.format} file ends inside this text`, "the file is truncated");
      bytes += utf8Width(text.charCodeAt(end));
    }
    if (end - start !== length && !/^([ \t]\d|[ \t]*\n)/.test(text.slice(end, end + 80))) end = start + length;
    this.at = end;
    if (text.charCodeAt(end) > 32) this.fail("the text that follows does not have this length");
    return text.slice(start, end);
  }

  atom(): number {
    return this.atomNumbered(this.integer("an atom", 1));
  }

  literal(): Literal {
    const literal = this.integer("a literal");
    if (literal === 0) this.fail("0 is not a literal");
    return literal > 0 ? this.atomNumbered(literal) : -this.atomNumbered(-literal);
  }

  /** Atoms are renumbered, so that a file with one huge number does not cost a huge table. */
  atomNumbered(id: number): number {
    if (id > this.text.length) {
      if (!this.sparseAtoms.has(id)) this.sparseAtoms.set(id, this.program.newAtom());
      return this.sparseAtoms.get(id)!;
    }
    if (id >= this.denseAtoms.length) {
      const larger = new Int32Array(id * 2);
      larger.set(this.denseAtoms);
      this.denseAtoms = larger;
    }
    return (this.denseAtoms[id] ||= this.program.newAtom());
  }

  addWeightRule(choice: boolean, head: number[], bound: number, body: Literal[], weights: number[]): void {
    this.checkSum(weights.reduce((sum, weight) => sum + weight, 0));
    this.program.addWeightRule(choice, head, bound, body, weights);
  }

  addCost(priority: number, literal: Literal, weight: number): void {
    const magnitude = (this.costMagnitudes.get(priority) ?? 0) + Math.abs(weight);
    this.checkSum(magnitude);
    this.costMagnitudes.set(priority, magnitude);
    const objective = this.program.objective(priority);
    objective.literals.push(literal);
    objective.weights.push(weight);
  }

  addOutput(text: string, condition: Literal): void {
    let name = this.nameIds.get(text);
    if (name === undefined) this.nameIds.set(text, (name = this.names.push(text) - 1));
    this.program.addOutput(name, condition);
  }

  protected tick(): void {
    if ((++this.statements & 0x3fff) === 0) this.control.checkpoint(() => `reading ${this.source.name}`);
  }

  private checkSum(sum: number): void {
    if (sum > Number.MAX_SAFE_INTEGER) this.fail("these weights add up to more than 2^53 - 1", "scale them down");
  }
}

/** The bytes that a UTF-16 code unit takes in UTF-8. */
export function utf8Width(code: number): number {
  return code < 0x80 ? 1 : code < 0x800 || (code & 0xf800) === 0xd800 ? 2 : 3;
}
