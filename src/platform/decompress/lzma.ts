/** LZMA (Pavlov), alone as in .lzma files, and in the chunks of LZMA2 that .xz files hold. */
import { check, Packed, type Unpacked } from "./streams.js";

const SIGN = 1 << 31;
const CERTAIN = 2048;

/** A binary arithmetic decoder. `range` and `code` are unsigned, and kept in signed integers for speed. */
class RangeDecoder {
  private range = -1;
  private code = 0;

  constructor(private readonly input: Packed) {
    check(input.byte() === 0);
    for (const byte of input.take(4)) this.code = (this.code << 8) | byte;
  }

  /** The encoder ends on this value, which damage seldom leads to. */
  get isDrained(): boolean {
    return this.code === 0;
  }

  /** `odds[at]` is how likely a 0 is, and adapts. */
  bit(odds: Uint16Array, at: number): number {
    const zero = Math.imul(this.range >>> 11, odds[at]);
    const bit = this.split(zero, (this.range - zero) | 0);
    odds[at] += bit === 0 ? (CERTAIN - odds[at]) >> 5 : -(odds[at] >> 5);
    return bit;
  }

  evenBits(count: number): number {
    let value = 0;
    while (count-- > 0) value = 2 * value + this.split(this.range >>> 1, this.range >>> 1);
    return value;
  }

  /** Each bit has odds of its own for each value of the bits before it. The highest comes first. */
  tree(odds: Uint16Array, root: number, count: number): number {
    let node = 1;
    for (let i = 0; i < count; i++) node = 2 * node + this.bit(odds, root + node);
    return node - (1 << count);
  }

  reversedTree(odds: Uint16Array, root: number, count: number): number {
    const forward = this.tree(odds, root, count);
    let value = 0;
    for (let i = 0; i < count; i++) value = 2 * value + ((forward >> i) & 1);
    return value;
  }

  private split(zero: number, one: number): number {
    const bit = (this.code ^ SIGN) < (zero ^ SIGN) ? 0 : 1;
    this.range = bit === 0 ? zero : one;
    if (bit === 1) this.code = (this.code - zero) | 0;
    if (this.range >>> 24 === 0) {
      this.range <<= 8;
      this.code = (this.code << 8) | this.input.byte();
    }
    return bit;
  }
}

const evenOdds = (count: number): Uint16Array => new Uint16Array(count).fill(CERTAIN / 2);

const STATES = 12;
/** The states from here on follow a match. */
const AFTER_MATCH = 7;
const PHASES = 16;
const END_MARK = 2 ** 32;

class LengthModel {
  private readonly choices = evenOdds(2);
  private readonly short = evenOdds(8 * PHASES);
  private readonly middling = evenOdds(8 * PHASES);
  private readonly long = evenOdds(256);

  read(coder: RangeDecoder, phase: number): number {
    if (coder.bit(this.choices, 0) === 0) return 2 + coder.tree(this.short, 8 * phase, 3);
    if (coder.bit(this.choices, 1) === 0) return 10 + coder.tree(this.middling, 8 * phase, 3);
    return 18 + coder.tree(this.long, 0, 8);
  }
}

/** All that the decoder has learnt. The output is its dictionary. */
class Model {
  /** How many bits of the last byte and of the position choose a literal's odds, and of the position a match's. */
  private readonly contextBits: number;
  private readonly positionBits: number;
  private readonly phaseBits: number;
  /** Sums up the kinds of the last few symbols. */
  private state = 0;
  /** The last four distances, the latest first. */
  private readonly distances = [1, 1, 1, 1];
  private readonly literals: Uint16Array;
  private readonly isMatch = evenOdds(STATES * PHASES);
  private readonly isRepeated = evenOdds(STATES);
  private readonly isOlder = evenOdds(STATES * 3);
  private readonly isLong = evenOdds(STATES * PHASES);
  private readonly newLengths = new LengthModel();
  private readonly repeatedLengths = new LengthModel();
  private readonly slots = evenOdds(4 * 64);
  private readonly nearBits = evenOdds(128);
  private readonly lowBits = evenOdds(16);

  constructor(
    readonly properties: number,
    private readonly output: Unpacked,
    /** Where the dictionary begins in the output. */
    private readonly start: number,
  ) {
    check(properties < 9 * 5 * 5);
    this.contextBits = properties % 9;
    this.positionBits = Math.floor(properties / 9) % 5;
    this.phaseBits = Math.floor(properties / 45);
    this.literals = evenOdds(0x300 << (this.contextBits + this.positionBits));
  }

  /** Reads one symbol. Returns false if it is the end mark. */
  step(coder: RangeDecoder): boolean {
    const { output, state, distances } = this;
    const position = output.length - this.start;
    const phase = position & ((1 << this.phaseBits) - 1);
    if (coder.bit(this.isMatch, PHASES * state + phase) === 0) {
      output.push(this.literal(coder, position));
      this.state = state < 4 ? 0 : state < 10 ? state - 3 : state - 6;
      return true;
    }
    const length = coder.bit(this.isRepeated, state) === 0 ? this.newMatch(coder, phase) : this.oldMatch(coder, phase);
    if (distances[0] === END_MARK) return false;
    check(distances[0] <= position);
    output.repeat(distances[0], length);
    return true;
  }

  private literal(coder: RangeDecoder, position: number): number {
    const { bytes, length } = this.output;
    const { contextBits, literals } = this;
    const last = position > 0 ? bytes[length - 1] : 0;
    const root = 0x300 * (((position & ((1 << this.positionBits) - 1)) << contextBits) + (last >> (8 - contextBits)));
    let node = 1;
    // After a match, the byte that would have prolonged it chooses the odds until a bit differs from it.
    if (this.state >= AFTER_MATCH) {
      const expected = bytes[length - this.distances[0]];
      for (let shift = 7; shift >= 0; shift--) {
        const guess = (expected >> shift) & 1;
        node = 2 * node + coder.bit(literals, root + 0x100 * (1 + guess) + node);
        if ((node & 1) !== guess) break;
      }
    }
    while (node < 0x100) node = 2 * node + coder.bit(literals, root + node);
    return node - 0x100;
  }

  /** This and `oldMatch` return the length, and put the distance first among the last four. */
  private newMatch(coder: RangeDecoder, phase: number): number {
    const length = this.newLengths.read(coder, phase);
    this.putFirst(1 + this.offset(coder, length), 3);
    this.state = this.state < AFTER_MATCH ? 7 : 10;
    return length;
  }

  private oldMatch(coder: RangeDecoder, phase: number): number {
    const { state } = this;
    let age = 0;
    while (age < 3 && coder.bit(this.isOlder, 3 * state + age) === 1) age++;
    this.putFirst(this.distances[age], age);
    const isOneByte = age === 0 && coder.bit(this.isLong, PHASES * state + phase) === 0;
    this.state = state >= AFTER_MATCH ? 11 : isOneByte ? 9 : 8;
    return isOneByte ? 1 : this.repeatedLengths.read(coder, phase);
  }

  private putFirst(distance: number, replaced: number): void {
    for (let age = replaced; age > 0; age--) this.distances[age] = this.distances[age - 1];
    this.distances[0] = distance;
  }

  /** A slot gives the two highest bits and the number of the others. */
  private offset(coder: RangeDecoder, length: number): number {
    const slot = coder.tree(this.slots, 64 * Math.min(length - 2, 3), 6);
    if (slot < 4) return slot;
    const count = (slot >> 1) - 1;
    const base = ((2 + (slot & 1)) << count) >>> 0;
    if (slot < 14) return base + coder.reversedTree(this.nearBits, base - slot, count);
    return base + 16 * coder.evenBits(count - 4) + coder.reversedTree(this.lowBits, 0, 4);
  }
}

export function unpackLzma(input: Packed, output: Unpacked): void {
  const model = new Model(input.byte(), output, 0);
  // The size of the dictionary, which here is the whole output.
  input.take(4);
  const size = input.littleEndian(8);
  const isSizeKnown = size < 2 ** 63;
  const coder = new RangeDecoder(input);
  // The end mark is optional if the header has the size.
  while (!(output.length === size && coder.isDrained) && model.step(coder)) check(output.length <= size);
  input.skipZeros();
  check(coder.isDrained && (!isSizeKnown || output.length === size));
  check(input.isAtEnd);
}

/** What a packed chunk renews. Each level includes those before it. */
enum Reset {
  State = 1,
  Properties,
  Dictionary,
}

export function unpackLzma2(input: Packed, output: Unpacked): void {
  const size = (): number => 256 * input.byte() + input.byte() + 1;
  let start = output.length;
  let model: Model | undefined;
  for (let kind; (kind = input.byte()) !== 0;) {
    const reset = (kind >> 5) & 3;
    if (kind === 1 || (kind >= 0x80 && reset === Reset.Dictionary)) [start, model] = [output.length, undefined];
    if (kind < 0x80) {
      check(kind <= 2);
      output.append(input.take(size()));
      continue;
    }
    const end = output.length + ((kind & 0x1f) << 16) + size();
    const packedSize = size();
    check(model !== undefined || reset >= Reset.Properties);
    if (reset >= Reset.State)
      model = new Model(reset >= Reset.Properties ? input.byte() : model!.properties, output, start);
    const chunk = new Packed(input.take(packedSize));
    const coder = new RangeDecoder(chunk);
    while (output.length < end) check(model!.step(coder));
    check(output.length === end && chunk.isAtEnd && coder.isDrained);
  }
}
