import type { Control } from "../base/control.js";
import type { Operator, Relation } from "./values/arithmetic.js";
import { tokenEnd } from "./extent.js";
import { foreignFormAt } from "./foreign-syntax.js";
import { Lexer } from "./lexer.js";
import { Fault, LIMITS } from "./limits.js";
import { PlainScanner } from "./plain-scanner.js";
import type { Reporter } from "./reporter.js";
import type { Source } from "./source.js";
import { variablesIn, literalTerms } from "./traverse.js";
import { integerTerm, valueTerm } from "./tree.js";
import type { Aggregate, BodyPart, Compound, Element, Head, Literal, ParsedProgram, Part, Term } from "./tree.js";
import { NO_VALUE, type Functor, type Values } from "./values/values.js";

/** What the parsers of all the files of a program share. */
export interface ParseContext {
  program: ParsedProgram;
  reporter: Reporter;
  control: Control;
  /** Collects where each statement with a syntax error begins. */
  faultyStatements?: number[];
  /** Set when gringo's reading meets syntax that lparse does not have, which saves trying the other. */
  unmistakable?: boolean;
}

export const RELATIONS = new Map<string, Relation>([
  ...(["=", "!=", "<", "<=", ">", ">="] as const).map((relation) => [relation, relation] as const),
  ["==", "="],
  ["<>", "!="],
]);

/** From this depth on, a ground term is left to the scanner, which needs no recursion. */
const SCANNER_DEPTH = 64;

/** The statement is over but for its full stop, so the next one can be read from where the parser is. */
class MissingStop extends Fault {}

const missingStop = (at: number, hint: string): Fault =>
  new MissingStop("syntax", "a full stop is missing", hint, at, at);

/** What the two dialects' parsers share: tokens, the loop over statements, and errors with recovery. */
export abstract class Parser {
  protected readonly lexer: Lexer;
  protected readonly scanner: PlainScanner;
  protected readonly program: ParsedProgram;
  protected readonly values: Values;
  protected part: Part;
  protected depth = 0;
  private tokens = 0;
  /** A bound of the current statement that looks like an atom, with a line break between it and its aggregate. */
  private doubtfulBound: { bound: Compound; lineEnd: number } | undefined;

  constructor(
    protected readonly context: ParseContext,
    protected readonly source: Source,
    special?: Set<Functor>,
  ) {
    this.program = context.program;
    this.values = context.program.values;
    this.part = context.program.parts[0];
    this.lexer = new Lexer(source.text, context.reporter.sources.baseOf(source), context.program.dialect);
    this.scanner = new PlainScanner(this.values, source.text, special);
    this.scanner.isGringo = context.program.dialect === "gringo";
  }

  /** Reads one statement, from its first token to past its last. */
  protected abstract statement(): void;

  /** Tells whether the statement is so plain that the scanner has read it. */
  protected scans(offset: number): boolean {
    return this.scanner.statement(offset, this.lexer.base + offset, this.part);
  }

  parseFile(): void {
    const { lexer, scanner } = this;
    const { reporter } = this.context;
    for (let offset = lexer.skipSpace(0); offset < lexer.text.length && !reporter.full;) {
      let end: number;
      try {
        this.tick();
        if (this.scans(offset)) end = scanner.offset;
        else {
          this.depth = 0;
          this.doubtfulBound = undefined;
          lexer.seek(offset);
          this.statement();
          end = lexer.previousEnd;
          reporter.noteStatement(lexer.base + offset, lexer.base + end);
          this.warnOfLayout(offset);
        }
      } catch (error) {
        if (!(error instanceof Fault)) throw error;
        this.report(error, offset);
        if (lexer.start < offset) lexer.seek(offset);
        end = error instanceof MissingStop ? lexer.previousEnd : this.recover(offset);
      }
      offset = lexer.skipSpace(end);
    }
  }

  private report(fault: Fault, statementStart: number): void {
    const { reporter, faultyStatements } = this.context;
    const { text, base } = this.lexer;
    faultyStatements?.push(base + statementStart);
    const likelier = this.likelierFault(fault, statementStart) ?? fault;
    const { code, phrasing, hint, at = base + statementStart, end } = likelier;
    reporter.error(code, at, phrasing, hint, end ?? (code === "syntax" ? base + tokenEnd(text, at - base) : undefined));
  }

  /** The cause of a fault may lie before it. A foreign form may also show at the token that cut a term short. */
  private likelierFault(fault: Fault, statementStart: number): Fault | undefined {
    const { text, base, previousEnd, start } = this.lexer;
    const decimal =
      this.decimalAround(this.is(".") ? start : statementStart - 1) ?? this.decimalAround(statementStart - 1);
    if (decimal) return decimal;
    if (this.doubtfulBound && this.is(":-")) return missingStop(this.doubtfulBound.lineEnd, "add '.' here");
    const offset = fault.at === undefined ? statementStart : fault.at - base;
    const isCutShort = start > offset && !(fault instanceof MissingStop) && text[previousEnd - 1] !== ".";
    const form = foreignFormAt(text, statementStart, isCutShort ? [offset, previousEnd, start] : [offset]);
    return form && new Fault("syntax", form.message, form.hint, base + form.offset, base + form.end);
  }

  /** If the full stop at this offset stands between digits. That is valid where a statement begins with a bound. */
  private decimalAround(stop: number): Fault | undefined {
    const { text, base } = this.lexer;
    if (text[stop] !== "." || !/^\d\.\d$/.test(text.slice(stop - 1, stop + 2))) return undefined;
    const start = stop - /\d+$/.exec(text.slice(Math.max(0, stop - 40), stop))![0].length;
    const [number] = /^\d+\.\d+/.exec(text.slice(start, stop + 40))!;
    const message = `${number} is a decimal number, but only integers exist`;
    return new Fault(
      "syntax",
      message,
      "scale all such numbers, say by 100",
      base + start,
      base + start + number.length,
    );
  }

  /** Call with a bound that has no relation, and the offsets between it and the brace. */
  protected noteBound(bound: Term, gapStart: number, gapEnd: number): void {
    const { text, base } = this.lexer;
    if (bound.kind === "function" && text.slice(gapStart, gapEnd).includes("\n"))
      this.doubtfulBound ??= { bound, lineEnd: base + gapStart };
  }

  /** Layout never makes an error of what can be read. */
  private warnOfLayout(statementStart: number): void {
    const { reporter } = this.context;
    const { text, previousEnd } = this.lexer;
    const bound = this.doubtfulBound?.bound;
    if (bound?.args.length) {
      const message = "this is read as the bound of an aggregate on another line";
      reporter.warn("suspicious", bound.at, message, "if one rule ends between them, add its full stop");
    }
    const decimal = this.decimalAround(statementStart - 1);
    if (decimal && !/[{[]/.test(text.slice(statementStart, previousEnd)))
      reporter.warn("suspicious", decimal.at, "this point ends a statement, since only integers exist", decimal.hint);
  }

  /** Reads a source that is the value of an option, not a file. */
  protected parseOption(read: () => void): void {
    try {
      this.lexer.seek(0);
      read();
      if (this.lexer.kind !== "end") this.unexpected("the end of the value");
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      const message = `'${this.source.text}' is no definition of a constant`;
      this.context.reporter.error(
        "invalid-constant",
        undefined,
        message,
        "write NAME=VALUE, with a lower-case name and a ground value",
      );
    }
  }

  /** The position of the current token. */
  protected get at(): number {
    return this.lexer.base + this.lexer.start;
  }

  protected is(token: string): boolean {
    return this.lexer.token === token;
  }

  protected take(): string {
    const { token } = this.lexer;
    this.lexer.seek(this.lexer.end);
    this.tick();
    return token;
  }

  protected accept(token: string): boolean {
    if (!this.is(token)) return false;
    this.take();
    return true;
  }

  protected expect(token: string, expected = `'${token}'`): void {
    if (!this.accept(token)) this.unexpected(expected);
  }

  protected endStatement(expected = "'.'"): void {
    if (this.accept(".")) return;
    const { kind, token, text, previousEnd, start, base } = this.lexer;
    const beginsLine = text.slice(previousEnd, start).includes("\n");
    if (kind === "end" || (beginsLine && kind !== "invalid" && (kind !== "symbol" || ":- :~ { -".includes(token)))) {
      const hint = kind === "end" ? "add '.' here" : "add '.' here, or ',' if the rule goes on";
      throw missingStop(base + previousEnd, hint);
    }
    this.unexpected(expected);
  }

  protected unexpected(expected: string): never {
    const { kind, token, base, previousEnd } = this.lexer;
    if (kind === "invalid") throw this.lexer.fault();
    if (kind === "end")
      throw new Fault("syntax", "the file ends inside a statement", `expected ${expected}`, base + previousEnd);
    throw new Fault("syntax", `syntax error at '${token.slice(0, 40)}'`, `expected ${expected}`, this.at);
  }

  protected unsupported(what: string, hint: string, at = this.at): never {
    throw new Fault("unsupported", `${what} not supported`, hint, at);
  }

  protected separated<T>(separator: string, item: () => T): T[] {
    const items = [item()];
    while (this.accept(separator)) items.push(item());
    return items;
  }

  /** Whether an `x` comes next that joins two options, and is not the start of a rule after a missing full stop. */
  protected startsOption(): boolean {
    return this.is("x") && /^[-a-z_'"]/.test(this.lexer.peek());
  }

  /** The rest of an ordered disjunction. */
  protected orderedHead(first: BodyPart[], option: () => BodyPart[]): Head {
    this.take();
    return { kind: "disjunction", disjuncts: [...first, ...this.separated("x", option).flat()], ordered: true };
  }

  /** `#catom(DOMAIN; ROW, ...)`. `members` reads one item of a set, and `condition` what may follow a row. */
  protected constraintAtom(complemented: boolean, members: () => Element[], condition: () => Literal[]): Aggregate {
    const { at } = this;
    this.program.constraintAtomAt ??= at;
    const listed = <T>(close: string, item: (index: number) => T[]): T[] => {
      const items: T[][] = [];
      if (!this.is(close))
        do items.push(item(items.length));
        while (this.accept(",") || this.accept(";"));
      this.expect(close, `',' or '${close}'`);
      return items.flat();
    };
    const member = (): Element[] => {
      const { at } = this;
      const elements = members();
      if (elements.every(({ literal }) => literal?.kind === "atom" && literal.sign === 0)) return elements;
      throw new Fault(
        "invalid-statement",
        "the sets of a #catom can hold only atoms",
        "an atom that a subset leaves out is false",
        at,
      );
    };
    const set = (): Element[] => (this.expect("{", "a set of atoms, such as {a,b}"), listed("}", member));
    const row = (index: number): Element[] => {
      const [atoms, shared] = [set(), condition()];
      const tuple = [
        integerTerm(index),
        ...variablesIn(shared.flatMap(literalTerms)).filter(({ name }) => name !== "_"),
      ];
      return [{ condition: [] }, ...atoms].map((each) => ({
        ...each,
        tuple,
        condition: [...shared, ...each.condition],
      }));
    };
    this.take();
    this.expect("(");
    const domain = set();
    if (!this.is(")")) this.expect(";", "';' and the allowed subsets");
    const elements = [...domain, ...listed(")", row)];
    return { kind: "aggregate", sign: 0, operation: "table", guards: [], elements, complemented, at };
  }

  protected number(): Term {
    const { at } = this;
    const number = Number(this.take());
    if (!Number.isSafeInteger(number))
      throw new Fault("too-large", "this integer exceeds 2^53 - 1", "use a smaller number", at);
    return valueTerm(this.values.integer(number));
  }

  protected operation(operator: Operator, at: number, ...args: Term[]): Term {
    return { kind: "operation", operator, args, at };
  }

  /** Counts a level of a term's nesting. The caller restores `depth`. */
  protected descend(): void {
    if (++this.depth <= LIMITS.expressionDepth) return;
    const message = `a term with variables or operators is nested more than ${LIMITS.expressionDepth} deep`;
    throw new Fault("too-large", message, "build it in steps, with several rules", this.at);
  }

  /** The ground function term or tuple that begins here, if the nesting is deep enough to make it worth a try. */
  protected deepGroundTerm(): Term | undefined {
    const value = this.depth < SCANNER_DEPTH ? NO_VALUE : this.scanner.term(this.lexer.start);
    if (value === NO_VALUE) return undefined;
    // The scanner skips no comment, and so may have stopped before the arguments.
    if (this.lexer.text[this.lexer.skipSpace(this.scanner.offset)] === "(") return undefined;
    this.lexer.seek(this.scanner.offset);
    return valueTerm(value);
  }

  private tick(): void {
    if ((++this.tokens & 0xfff) === 0) this.context.control.checkpoint(() => `reading ${this.source.name}`);
  }

  /** Skips the rest of a faulty statement, and gives the offset after it. */
  private recover(statementStart: number): number {
    const { lexer } = this;
    if (lexer.start > statementStart && lexer.text[lexer.previousEnd - 1] === "." && !this.is(".")) {
      if (lexer.text[lexer.previousEnd - 2] !== ".") return lexer.previousEnd;
    }
    while (lexer.kind !== "end" && this.take() !== ".");
    // The weight of a weak constraint follows its full stop.
    if (this.program.dialect === "gringo" && this.is("[")) return lexer.lineEnd(lexer.start);
    return Math.max(lexer.previousEnd, statementStart + 1);
  }
}
