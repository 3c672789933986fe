import { IntList } from "../base/lists.js";
import { LIMITS } from "./limits.js";
import type { Part } from "./tree.js";
import { NO_VALUE, TUPLE, tooDeep, type Functor, type Value, type Values } from "./values/values.js";

const [QUOTE, OPEN, CLOSE, COMMA, MINUS, STOP, COLON, BACKSLASH] = [34, 40, 41, 44, 45, 46, 58, 92];
const MOST_EXACT_DIGITS = 15;

const isDigit = (code: number): boolean => code >= 48 && code <= 57;
const isLower = (code: number): boolean => code >= 97 && code <= 122;
const isNamePart = (code: number): boolean =>
  isLower(code) || isDigit(code) || (code >= 65 && code <= 90) || code === 95 || code === 39;

/**
 * Reads what most of a large input is, facts and rules without variables or operators, straight into integers.
 * It uses no recursion and no tree, and declines anything else, which the parser then reads.
 */
export class PlainScanner {
  /** Where the last thing read ended. */
  offset = 0;
  /** Names that mean more than themselves. */
  readonly special: Set<Functor>;
  takesStrings = true;
  takesTuples = false;
  /** The functor and the arguments so far of each term that is open. */
  private readonly stack = new IntList();
  private readonly frames = new IntList();
  private lastName = "";
  private lastFunctor = 0;

  constructor(
    private readonly values: Values,
    private readonly text: string,
    special: Set<Functor> = new Set(),
  ) {
    this.special = special.add(values.functor("not"));
  }

  /** Reads the statement at `offset` into `part`, and tells whether it could. */
  statement(offset: number, position: number, part: Part): boolean {
    this.offset = offset;
    const { stack } = this;
    let head = NO_VALUE;
    if (this.next() !== COLON) {
      if (!this.atom()) return false;
      if (this.fullStop()) {
        part.factPositions.push(position);
        part.facts.push(stack.data[0]);
        part.facts.push(stack.length - 1);
        for (let i = 1; i < stack.length; i++) part.facts.push(stack.data[i]);
        return true;
      }
      head = this.intern(0);
    }
    if (this.next() !== COLON || this.text.charCodeAt(this.offset + 1) !== MINUS) return false;
    this.offset++;
    const rules = part.plainRules;
    const start = rules.length;
    rules.push(position);
    rules.push(head);
    rules.push(0);
    do {
      this.offset++;
      this.next();
      const negative = this.text.startsWith("not ", this.offset);
      if (negative) this.offset += "not ".length;
      this.next();
      rules.push(position + this.offset - offset);
      if (!this.atom()) break;
      rules.push(negative ? 1 : 0);
      rules.push(this.intern(0));
      rules.data[start + 2]++;
      if (this.fullStop()) return true;
    } while (this.next() === COMMA);
    rules.length = start;
    return false;
  }

  /** The function term or tuple at `offset`, or NO_VALUE. */
  term(offset: number): Value {
    this.offset = offset;
    return this.compound() ? this.intern(0) : NO_VALUE;
  }

  private atom(): boolean {
    return isLower(this.next()) && this.compound();
  }

  /** Leaves the term's functor and arguments on the stack. Pre: a name or a bracket comes next. */
  private compound(): boolean {
    const { stack, frames } = this;
    stack.length = frames.length = 0;
    for (;;) {
      const code = this.next();
      if (isLower(code) || (code === OPEN && this.takesTuples)) {
        if (code === OPEN) stack.push(TUPLE);
        else if (!this.name()) return false;
        if (this.next() === OPEN) {
          this.offset++;
          frames.push(stack.length - 1);
          if (frames.length > LIMITS.termDepth) throw tooDeep();
          continue;
        }
        if (frames.length === 0) return true;
        stack.push(this.intern(stack.length - 1));
      } else if (frames.length === 0 || !(code === QUOTE ? this.string() : this.number())) return false;
      while (this.next() === CLOSE) {
        this.offset++;
        // Brackets around one term make no tuple.
        const frame = frames.data[frames.length - 1];
        if (stack.data[frame] === TUPLE && stack.length === frame + 2) return false;
        if (frames.length === 1) return true;
        stack.push(this.intern(frames.pop()));
      }
      if (this.next() !== COMMA) return false;
      this.offset++;
    }
  }

  /** Pops the functor at `frame` and the arguments above it. */
  private intern(frame: number): Value {
    const { stack } = this;
    const value = this.values.make(stack.data[frame], stack.data, frame + 1, stack.length - frame - 1);
    stack.length = frame;
    return value;
  }

  private name(): boolean {
    const { text, offset } = this;
    let end = offset + 1;
    while (isNamePart(text.charCodeAt(end))) end++;
    this.offset = end;
    // Facts of one predicate come in runs, and comparing with the last saves a look-up.
    const isPredicate = this.frames.length === 0;
    const repeated = isPredicate && end - offset === this.lastName.length && text.startsWith(this.lastName, offset);
    const functor = repeated ? this.lastFunctor : this.values.functor(text, offset, end);
    if (!repeated && this.special.has(functor)) return false;
    if (isPredicate) {
      this.lastName = this.values.nameOf(functor);
      this.lastFunctor = functor;
    }
    this.stack.push(functor);
    return true;
  }

  private string(): boolean {
    const { text, offset, values } = this;
    let end = offset + 1;
    for (let code = text.charCodeAt(end); code !== QUOTE; code = text.charCodeAt(++end)) {
      if (code === BACKSLASH || code === 10 || end >= text.length) return false;
    }
    this.offset = end + 1;
    this.stack.push(values.constant(values.functor(text, offset, end + 1)));
    return this.takesStrings;
  }

  private number(): boolean {
    const { text } = this;
    const negative = text.charCodeAt(this.offset) === MINUS;
    const start = negative ? this.offset + 1 : this.offset;
    let end = start;
    let value = 0;
    for (let code = text.charCodeAt(end); isDigit(code); code = text.charCodeAt(++end)) value = value * 10 + code - 48;
    if (end === start || end - start > MOST_EXACT_DIGITS) return false;
    this.offset = end;
    this.stack.push(this.values.integer(negative ? 0 - value : value));
    return true;
  }

  private fullStop(): boolean {
    if (this.next() !== STOP || this.text.charCodeAt(this.offset + 1) === STOP) return false;
    this.offset++;
    return true;
  }

  /** Skips white space, and gives the character that follows. */
  private next(): number {
    let code = this.text.charCodeAt(this.offset);
    while (code === 32 || code === 10 || code === 9) code = this.text.charCodeAt(++this.offset);
    return code;
  }
}
