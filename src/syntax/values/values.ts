import { inputError } from "../../base/errors.js";
import { IntList } from "../../base/lists.js";
import { Fault, LIMITS, withCommas } from "../limits.js";
import { Names } from "./names.js";
import { inByteOrder, unquoted } from "./strings.js";

/**
 * A ground term as a 32-bit integer; equal terms have equal values. An even value is twice a small integer,
 * so those need no table and compare directly. An odd one is twice an index into `Values`, plus one.
 */
export type Value = number;

/** Twice the number of a name, plus one if the name is classically negated. */
export type Functor = number;

/** The result of an undefined operation, or of a search that fails. */
export const NO_VALUE = -1;

export const TUPLE: Functor = 0;
const WIDE_INTEGER: Functor = 2;
export const INFIMUM: Value = 1;
export const SUPREMUM: Value = 3;

const HALF = 2 ** 30;

/** One step of the hash that all tables share. Generated code calls it too. */
export function mix(hash: number, value: number): number {
  const product = Math.imul(hash ^ value, 0x9e3779b1);
  return product ^ (product >>> 15);
}

/** The table of ground terms. Arguments are always older than the term that has them. */
export class Values {
  /** Term `i` is `cells[start[i]]`, its functor, and then its arguments up to `start[i + 1]`. */
  private readonly cells = new IntList();
  private readonly start = new IntList();
  private readonly depth = new IntList();
  private slots = new Int32Array(64);
  /** A string's name includes its quotes and escapes. */
  private readonly nameTable = new Names();
  private readonly names = this.nameTable.texts;
  private readonly stringKeys: (string | undefined)[] = [];
  /** By functor, the term without arguments, or 0. These need no slots. */
  private readonly constants = new IntList();
  private compounds = 0;
  private readonly scratch = new IntList();

  /** `hasEscapes`: a backslash in a string begins an escape, as in gringo's language. */
  constructor(public hasEscapes = true) {
    this.start.push(0);
    this.functor("");
    this.functor("#integer");
    this.constant(this.functor("#inf"));
    this.constant(this.functor("#sup"));
  }

  get count(): number {
    return this.depth.length;
  }

  /** The functor of the name `text[start .. end)`. */
  functor(text: string, start = 0, end = text.length): Functor {
    const functor = 2 * this.nameTable.numberOf(text, start, end);
    while (this.constants.length <= functor + 1) this.constants.push(0);
    return functor;
  }

  hasName(name: string): boolean {
    return this.nameTable.has(name);
  }

  hasNameThat(test: (name: string) => boolean): boolean {
    return this.names.some(test);
  }

  nameOf(functor: Functor): string {
    return functor & 1 ? `-${this.names[functor >> 1]}` : this.names[functor >> 1];
  }

  constant(functor: Functor): Value {
    return (this.constants.data[functor] ||= this.append(functor, this.slots, 0, 0));
  }

  /** The term with the arguments `args[from .. from + arity)`, or NO_VALUE if it was never made. */
  find(functor: Functor, args: Int32Array, from: number, arity: number): Value {
    return (
      (arity === 0 ? this.constants.data[functor] : this.slots[this.slotOf(functor, args, from, arity)]) || NO_VALUE
    );
  }

  make(functor: Functor, args: Int32Array, from: number, arity: number): Value {
    if (arity === 0) return this.constant(functor);
    const slot = this.slotOf(functor, args, from, arity);
    if (this.slots[slot] !== 0) return this.slots[slot];
    const value = (this.slots[slot] = this.append(functor, args, from, arity));
    if (2 * ++this.compounds > this.slots.length) this.rehash();
    return value;
  }

  private append(functor: Functor, args: Int32Array, from: number, arity: number): Value {
    let depth = 0;
    for (let i = from; i < from + arity; i++) {
      if (args[i] & 1) depth = Math.max(depth, this.depth.data[args[i] >> 1]);
    }
    if (depth >= LIMITS.termDepth) throw tooDeep();
    if (this.count >= LIMITS.terms) {
      throw new Fault(
        "too-large",
        `this makes more than ${withCommas(LIMITS.terms)} terms`,
        "bound the terms that it builds",
      );
    }
    const value = 2 * this.count + 1;
    this.cells.push(functor);
    for (let i = from; i < from + arity; i++) this.cells.push(args[i]);
    this.start.push(this.cells.length);
    this.depth.push(depth + 1);
    return value;
  }

  compound(functor: Functor, args: readonly Value[]): Value {
    const { scratch } = this;
    scratch.length = 0;
    for (const arg of args) scratch.push(arg);
    return this.make(functor, scratch.data, 0, args.length);
  }

  /** Pre: `n` is a safe integer, or NaN for an undefined result. */
  integer(n: number): Value {
    if ((n << 1) >> 1 === n) return n << 1;
    if (Number.isNaN(n)) return NO_VALUE;
    const high = Math.floor(n / HALF);
    return this.compound(WIDE_INTEGER, [high << 1, (n - high * HALF) << 1]);
  }

  /** NaN for what is not an integer. */
  numberOf(value: Value): number {
    if ((value & 1) === 0) return value >> 1;
    if (value === NO_VALUE || this.functorOf(value) !== WIDE_INTEGER) return NaN;
    return (this.argument(value, 0) >> 1) * HALF + (this.argument(value, 1) >> 1);
  }

  /** Pre, here and in the next two: the value is odd. */
  functorOf(value: Value): Functor {
    return this.cells.data[this.start.data[value >> 1]];
  }

  arityOf(value: Value): number {
    return this.start.data[(value >> 1) + 1] - this.start.data[value >> 1] - 1;
  }

  argument(value: Value, index: number): Value {
    return this.cells.data[this.start.data[value >> 1] + 1 + index];
  }

  argumentsOf(value: Value): Value[] {
    return Array.from({ length: this.arityOf(value) }, (_, i) => this.argument(value, i));
  }

  /** Writes the arguments to the start of `target`, and returns how many there are. */
  copyArguments(value: Value, target: Int32Array): number {
    const arity = this.arityOf(value);
    for (let i = 0; i < arity; i++) target[i] = this.argument(value, i);
    return arity;
  }

  has(value: Value, functor: Functor, arity: number): boolean {
    return (value & 1) === 1 && this.functorOf(value) === functor && this.arityOf(value) === arity;
  }

  /** Whether the value is a constant, a function term or a tuple. */
  isSymbolic(value: Value): boolean {
    return (value & 1) === 1 && value !== NO_VALUE && !/^["#]/.test(this.names[this.functorOf(value) >> 1]);
  }

  /** Unary minus, which on a symbol is classical negation. */
  negate(value: Value): Value {
    if (!this.isSymbolic(value)) return this.integer(-this.numberOf(value));
    return this.compound(this.functorOf(value) ^ 1, this.argumentsOf(value));
  }

  /** gringo's order: #inf, integers, constants, strings, function terms, #sup. */
  compare(a: Value, b: Value): number {
    while (a !== b) {
      const rank = this.rank(a);
      if (rank !== this.rank(b)) return rank - this.rank(b);
      if (rank === 1) return this.numberOf(a) - this.numberOf(b);
      if (this.arityOf(a) !== this.arityOf(b)) return this.arityOf(a) - this.arityOf(b);
      if (this.functorOf(a) !== this.functorOf(b)) return this.sortKey(a) < this.sortKey(b) ? -1 : 1;
      let i = 0;
      while (this.argument(a, i) === this.argument(b, i)) i++;
      [a, b] = [this.argument(a, i), this.argument(b, i)];
    }
    return 0;
  }

  /** lparse's order: symbols go by their printed text. */
  compareAsText(a: Value, b: Value): number {
    if (a === b || this.rank(a) === 1 || this.rank(b) === 1) return this.compare(a, b);
    return inByteOrder(this.text(a)) < inByteOrder(this.text(b)) ? -1 : 1;
  }

  /** Whether both orders put the two values the same way round. Constants are quick to tell, and the usual case. */
  ordersAgree(a: Value, b: Value): boolean {
    return (this.rank(a) === 2 && this.rank(b) === 2) || this.compare(a, b) < 0 === this.compareAsText(a, b) < 0;
  }

  text(value: Value): string {
    if ((value & 1) === 0) return String(value >> 1);
    let text = "";
    const todo: (Value | string)[] = [value];
    for (let next = todo.pop(); next !== undefined; next = todo.pop()) {
      if (typeof next === "string") text += next;
      else if (!Number.isNaN(this.numberOf(next))) text += this.numberOf(next);
      else {
        const functor = this.functorOf(next);
        const arity = this.arityOf(next);
        text += this.nameOf(functor);
        if (arity === 0 && functor >> 1 !== TUPLE) continue;
        if (text.length > LIMITS.termText) {
          throw inputError("too-large", `the term ${text.slice(0, 40)}... is too long to print`, "do not show it");
        }
        text += "(";
        todo.push(arity === 1 && functor >> 1 === TUPLE ? ",)" : ")");
        for (let i = arity - 1; i > 0; i--) todo.push(this.argument(next, i), ",");
        if (arity > 0) todo.push(this.argument(next, 0));
      }
    }
    return text;
  }

  private rank(value: Value): number {
    if ((value & 1) === 0) return 1;
    if (value === INFIMUM || value === SUPREMUM) return value === INFIMUM ? 0 : 7;
    const functor = this.functorOf(value);
    if (functor === WIDE_INTEGER) return 1;
    if (this.arityOf(value) > 0) return 5 + (functor & 1);
    return this.names[functor >> 1][0] === '"' ? 4 : 2 + (functor & 1);
  }

  private sortKey(value: Value): string {
    const index = this.functorOf(value) >> 1;
    const name = this.names[index];
    if (name[0] !== '"') return name;
    while (this.stringKeys.length <= index) this.stringKeys.push(undefined);
    return (this.stringKeys[index] ??= inByteOrder(unquoted(name)));
  }

  private slotOf(functor: Functor, args: Int32Array, from: number, arity: number): number {
    const { slots } = this;
    const cells = this.cells.data;
    const start = this.start.data;
    let hash = mix(0, functor);
    for (let i = 0; i < arity; i++) hash = mix(hash, args[from + i]);
    for (let slot = hash & (slots.length - 1); ; slot = (slot + 1) & (slots.length - 1)) {
      if (slots[slot] === 0) return slot;
      const at = start[slots[slot] >> 1];
      if (cells[at] !== functor || start[(slots[slot] >> 1) + 1] - at !== arity + 1) continue;
      let i = 0;
      while (i < arity && cells[at + 1 + i] === args[from + i]) i++;
      if (i === arity) return slot;
    }
  }

  private rehash(): void {
    this.slots = new Int32Array(this.slots.length * 2);
    for (let value = 1; value < 2 * this.count; value += 2) {
      if (this.arityOf(value) === 0) continue;
      const from = this.start.data[value >> 1] + 1;
      this.slots[this.slotOf(this.functorOf(value), this.cells.data, from, this.arityOf(value))] = value;
    }
  }
}

export function tooDeep(): Fault {
  const message = `a term here is nested more than ${withCommas(LIMITS.termDepth)} deep`;
  return new Fault("too-large", message, "if the rule builds ever larger terms, bound it with a counter or a domain");
}
