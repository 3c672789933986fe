import { IntList } from "../base/lists.js";
import { LIMITS } from "./limits.js";
import type { Part } from "./tree.js";
import { NO_VALUE, TUPLE, tooDeep, type Functor, type Value, type Values } from "./values/values.js";

const [QUOTE, OPEN, CLOSE, COMMA, MINUS, STOP, COLON, BACKSLASH, UNDERSCORE] = [34, 40, 41, 44, 45, 46, 58, 92, 95];
const MOST_EXACT_DIGITS = 15;
const MOST_FACTS = 100;

const isDigit = (code: number): boolean => code >= 48 && code <= 57;
const isLower = (code: number): boolean => code >= 97 && code <= 122;
const isNamePart = (code: number): boolean =>
  isLower(code) || isDigit(code) || (code >= 65 && code <= 90) || code === UNDERSCORE || code === 39;

/**
 * Reads what most of a large input is, facts and rules without variables or arithmetic, straight into integers.
 * It uses no recursion and no tree, and declines anything else, which the parser then reads.
 */
export class PlainScanner {
  /** Where the last thing read ended. */
  offset = 0;
  /** Names that mean more than themselves. */
  readonly special: Set<Functor>;
  takesStrings = true;
  isGringo = false;
  /** The functor and the arguments so far of each term that is open. */
  private readonly stack = new IntList();
  private readonly frames = new IntList();
  /** Those among the arguments of the last atom, with their places on the stack. */
  private intervals: { place: number; from: number; to: number }[] = [];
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
    let head = NO_VALUE;
    if (this.next() !== COLON) {
      if (!this.atom(true)) return false;
      if (this.fullStop()) return (this.addFacts(position, part), true);
      if (this.intervals.length > 0) return false;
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

  /** Adds the atom on the stack, with each value of its intervals from the one at `interval` on. */
  private addFacts(position: number, part: Part, interval = 0): void {
    const { stack, intervals } = this;
    if (interval < intervals.length) {
      const { place, from, to } = intervals[interval];
      for (let number = from; number <= to; number++) {
        stack.data[place] = this.values.integer(number);
        this.addFacts(position, part, interval + 1);
      }
      return;
    }
    part.factPositions.push(position);
    part.facts.push(stack.data[0]);
    part.facts.push(stack.length - 1);
    for (let i = 1; i < stack.length; i++) part.facts.push(stack.data[i]);
  }

  private atom(takesIntervals = false): boolean {
    return this.startsName(this.next()) && this.compound(takesIntervals);
  }

  /** lparse's parser must see a name such as `_aux`, which it hides. */
  private startsName(code: number): boolean {
    return isLower(code) || (code === UNDERSCORE && this.isGringo && isLower(this.text.charCodeAt(this.offset + 1)));
  }

  /** Leaves the term's functor and arguments on the stack. Pre: a name or a bracket comes next. */
  private compound(takesIntervals = false): boolean {
    const { stack, frames } = this;
    if (this.intervals.length > 0) this.intervals = [];
    stack.length = frames.length = 0;
    for (;;) {
      const code = this.next();
      if (this.startsName(code) || (code === OPEN && this.isGringo)) {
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
      if (this.next() === STOP && !(takesIntervals && frames.length === 1 && this.interval())) return false;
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

  /** Reads the rest of an interval. The dialects differ on one that descends, and a long one is better compiled. */
  private interval(): boolean {
    const { stack, values, intervals } = this;
    if (this.text.charCodeAt(this.offset + 1) !== STOP) return false;
    this.offset += "..".length;
    if (!this.number()) return false;
    const place = stack.length - 2;
    const [from, to] = [values.numberOf(stack.data[place]), values.numberOf(stack.pop())];
    intervals.push({ place, from, to });
    return from < to && intervals.reduce((count, each) => count * (each.to - each.from + 1), 1) <= MOST_FACTS;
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
