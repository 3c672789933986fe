/** Conditions on markings, and linear temporal logic without 'next'. */
import { printable } from "../base/diagnostics.js";
import { inputError } from "../base/errors.js";
import { nearest } from "../base/spelling.js";
import { placeIn, type Source } from "../syntax/source.js";
import type { Place } from "./net.js";

/** `true` and `false` are & and | without operands. `F a` is `true U a`, and `G a` is `false R a`. */
export type Formula =
  { operator: "place"; place: number } | { operator: "!" | "&" | "|" | "U" | "R"; operands: Formula[] };

const TRUE: Formula = { operator: "&", operands: [] };
const FALSE: Formula = { operator: "|", operands: [] };

const WORD = /[\p{L}\p{N}_](?:[\p{L}\p{M}\p{N}_.]|-(?!>))*/u;
const TOKEN = new RegExp(`"(?:[^"\\\\]|\\\\.)*"|${WORD.source}|->|&&|\\|\\||\\S`, "gsu");
const KEYWORDS = ["G", "F", "U", "R", "X", "true", "false"];
const DEEPEST = 200;

const isWord = (text: string): boolean => WORD.exec(text)?.[0] === text;
const negation = (operand: Formula): Formula => ({ operator: "!", operands: [operand] });

/** A name as a formula has it, fit for a terminal. */
export function written(name: string): string {
  return isWord(name) && !KEYWORDS.includes(name) ? name : `"${printable(name).replace(/["\\]/g, "\\$&")}"`;
}

export function placesIn(formula: Formula): number[] {
  return formula.operator === "place" ? [formula.place] : [...new Set(formula.operands.flatMap(placesIn))];
}

class FormulaParser {
  private readonly tokens: { text: string; offset: number }[] = [];
  private at = 0;
  private depth = 0;

  constructor(
    private readonly source: Source,
    private readonly places: readonly Place[],
    private readonly isTemporal: boolean,
  ) {
    for (const { 0: text, index } of source.text.matchAll(TOKEN)) {
      const areOperators = /^[GFX]+$/.test(text) && this.placesCalled(text).length === 0;
      const parts = areOperators ? [...text] : [text === "&&" || text === "||" ? text[0] : text];
      parts.forEach((part, i) => this.tokens.push({ text: part, offset: index + i }));
    }
    this.tokens.push({ text: "", offset: source.text.length });
  }

  parse(): Formula {
    const formula = this.implication();
    if (this.next !== "") this.failForOperator("the end");
    return formula;
  }

  private get next(): string {
    return this.tokens[this.at].text;
  }

  private accept(text: string): boolean {
    if (this.next !== text) return false;
    if (!this.isTemporal && /^[GFUR]$/.test(text))
      this.fail(`${text} speaks of a whole run, and --reach of one marking`, this.quotingHint() ?? "use --ltl");
    this.at++;
    return true;
  }

  private nested(parse: () => Formula): Formula {
    if (++this.depth > DEEPEST) this.fail(`the formula is nested more than ${DEEPEST} deep`, "check it in parts");
    const formula = parse();
    this.depth--;
    return formula;
  }

  private implication(): Formula {
    const left = this.chain("|", () => this.chain("&", () => this.until()));
    if (!this.accept("->")) return left;
    return { operator: "|", operands: [negation(left), this.nested(() => this.implication())] };
  }

  private chain(operator: "&" | "|", operand: () => Formula): Formula {
    const operands = [operand()];
    while (this.accept(operator)) operands.push(operand());
    return operands.length === 1 ? operands[0] : { operator, operands };
  }

  private until(): Formula {
    const left = this.unary();
    const operator = (["U", "R"] as const).find((each) => this.accept(each));
    return operator ? { operator, operands: [left, this.nested(() => this.until())] } : left;
  }

  private unary(): Formula {
    const operand = (): Formula => this.nested(() => this.unary());
    if (this.accept("!")) return negation(operand());
    if (this.accept("F")) return { operator: "U", operands: [TRUE, operand()] };
    if (this.accept("G")) return { operator: "R", operands: [FALSE, operand()] };
    if (this.accept("true")) return TRUE;
    if (this.accept("false")) return FALSE;
    if (!this.accept("(")) return this.place();
    const inner = this.nested(() => this.implication());
    if (!this.accept(")")) this.failForOperator("')'");
    return inner;
  }

  private place(): Formula {
    const { next } = this;
    if (next === "X") {
      const reason = "independent transitions may fire together or in any order, so a run has no one next marking";
      this.fail(`X (next) is not supported: ${reason}`, this.quotingHint() ?? "say it with F, G, U or R");
    }
    if (next === '"') this.fail("this quote is not closed", 'add a " after the name');
    const isQuoted = next[0] === '"';
    if (!isQuoted && (!isWord(next) || KEYWORDS.includes(next)))
      this.fail(`expected a place, not ${this.found()}`, this.quotingHint() ?? this.syntax());
    const name = isQuoted ? next.slice(1, -1).replace(/\\(["\\])/g, "$1") : next;
    const [place, ...others] = this.placesCalled(name);
    if (place === undefined) this.fail(`the net has no place ${written(name)}`, this.suggestion(name));
    if (others.length > 0)
      this.fail(`several places are called ${written(name)}`, `give one of ${this.some([place, ...others])}`);
    this.at++;
    return { operator: "place", place };
  }

  /** A label counts only where no place has it as its name. */
  private placesCalled(text: string): number[] {
    const named = this.places.findIndex(({ name }) => name === text);
    return named >= 0 ? [named] : this.places.flatMap(({ label }, place) => (label === text ? place : []));
  }

  private suggestion(text: string): string {
    const names = this.places.flatMap(({ name, label }) => (label === undefined ? name : [name, label]));
    const folded = text.toLowerCase();
    const near =
      names.find((name) => name.toLowerCase() === folded) ??
      nearest(text, names) ??
      names.find((name) => name.toLowerCase().startsWith(folded));
    if (this.isTemporal && /^[GF]/.test(text) && names.includes(text.slice(1)))
      return `did you mean ${text[0]} ${written(text.slice(1))}?`;
    return near ? `did you mean ${written(near)}?` : `its places are ${this.some([...this.places.keys()])}`;
  }

  private some(places: readonly number[]): string {
    const shown = places.slice(0, 8).map((place) => written(this.places[place].name));
    return shown.join(", ") + (places.length > shown.length ? ` and ${places.length - shown.length} more` : "");
  }

  /** For a place whose name is a keyword, here or just before. */
  private quotingHint(): string | undefined {
    const near = [this.next, this.tokens[this.at - 1]?.text];
    const name = near.find((text) => KEYWORDS.includes(text) && this.placesCalled(text).length > 0);
    return name && `write the place ${name} as "${name}"`;
  }

  private syntax(): string {
    return `the operators are ! & | ->${this.isTemporal ? " G F U R" : ""}; put an unusual name in double quotes`;
  }

  private found(): string {
    return this.next === "" ? "the end" : `'${this.next}'`;
  }

  private failForOperator(alternative: string): never {
    this.fail(`expected an operator or ${alternative}, not ${this.found()}`, this.syntax());
  }

  private fail(message: string, hint: string): never {
    throw inputError("invalid-formula", message, hint, placeIn(this.source, this.tokens[this.at].offset));
  }
}

export function parseFormula(source: Source, places: readonly Place[], isTemporal: boolean): Formula {
  return new FormulaParser(source, places, isTemporal).parse();
}
