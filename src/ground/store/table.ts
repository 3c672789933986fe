import { integers, lengthened } from "../../base/arrays.js";
import { IntList } from "../../base/lists.js";
import { mix } from "../../syntax/values/values.js";

export const ABSENT = -1;

/** Shared until a table needs arrays of its own, since a program may have a million predicates. */
const NO_CELLS = new Int32Array(0);
/** From this size on, tables grow in smaller steps. */
const LARGE = 1 << 20;

/** A set of integer tuples in the order of insertion. Each row is `arity` cells, and then one for its owner's use. */
export class Table {
  cells: Int32Array = NO_CELLS;
  count = 0;
  /** Double hashing. An entry is 0, or a row's number plus one, below the high bits of the row's hash. */
  private slots: Int32Array = NO_CELLS;

  constructor(readonly arity: number) {}

  /** The row that equals `key[from .. from + arity)`, or ABSENT. */
  find(key: Int32Array, from: number): number {
    if (this.count <= 1) return this.count === 1 && this.equals(0, key, from) ? 0 : ABSENT;
    const { slots } = this;
    return (slots[this.slotOf(key, from, hashOf(key, from, this.arity))] & (slots.length - 1)) - 1;
  }

  /** As `find`, but adds the row if it is new, with the state 0. */
  insert(key: Int32Array, from: number): number {
    if (this.count <= 1) return this.insertAmongFew(key, from);
    const { slots } = this;
    const mask = slots.length - 1;
    const hash = hashOf(key, from, this.arity);
    const slot = this.slotOf(key, from, hash);
    if (slots[slot] !== 0) return (slots[slot] & mask) - 1;
    const row = this.append(key, from);
    slots[slot] = (hash & ~mask) | (row + 1);
    if (2 * row > mask) this.rehash(slots.length * (mask < LARGE ? 4 : 2));
    return row;
  }

  /** Where the row begins in `cells`. */
  start(row: number): number {
    return row * (this.arity + 1);
  }

  state(row: number): number {
    return this.cells[row * (this.arity + 1) + this.arity];
  }

  setState(row: number, state: number): void {
    this.cells[row * (this.arity + 1) + this.arity] = state;
  }

  private equals(row: number, key: Int32Array, from: number): boolean {
    const { arity, cells } = this;
    const start = row * (arity + 1);
    for (let i = 0; i < arity; i++) if (cells[start + i] !== key[from + i]) return false;
    return true;
  }

  private slotOf(key: Int32Array, from: number, hash: number): number {
    const { slots } = this;
    const mask = slots.length - 1;
    for (let slot = hash & mask; ; slot = (slot + stepOf(hash)) & mask) {
      const entry = slots[slot];
      if (entry === 0 || (((entry ^ hash) & ~mask) === 0 && this.equals((entry & mask) - 1, key, from))) return slot;
    }
  }

  private insertAmongFew(key: Int32Array, from: number): number {
    if (this.count === 1 && this.equals(0, key, from)) return 0;
    const row = this.append(key, from);
    if (row === 1) this.rehash(16);
    return row;
  }

  private append(key: Int32Array, from: number): number {
    const { arity } = this;
    const start = this.count * (arity + 1);
    if (start === this.cells.length) {
      this.cells = lengthened(this.cells, Math.max(arity + 1, 2 * start));
    }
    const { cells } = this;
    for (let i = 0; i < arity; i++) cells[start + i] = key[from + i];
    return this.count++;
  }

  private rehash(size: number): void {
    const { arity, cells, count } = this;
    const slots = integers(size);
    const mask = size - 1;
    for (let row = 0; row < count; row++) {
      const hash = hashOf(cells, row * (arity + 1), arity);
      let slot = hash & mask;
      while (slots[slot] !== 0) slot = (slot + stepOf(hash)) & mask;
      slots[slot] = (hash & ~mask) | (row + 1);
    }
    this.slots = slots;
  }
}

/** Keys that differ only a little in their last value get neighbouring slots, since joins visit them together. */
function hashOf(key: Int32Array, from: number, arity: number): number {
  let hash = 0;
  for (let i = 0; i < arity - 1; i++) hash = mix(hash, key[from + i]);
  const last = key[from + arity - 1];
  return (mix(mix(hash, last >> 7), last & 1) + ((last >> 1) & 63)) | 0;
}

/** Odd, so that every slot is reached. */
function stepOf(hash: number): number {
  return (hash >>> 12) | 1;
}

/** Ends a chain, and exceeds every row, so that one comparison also keeps to a range of rows. */
export const END = 0x3fffffff;

/** Items 0, 1, 2... in ascending lists by owner. */
export class Chains {
  readonly next = new IntList(2);
  /** The first and the last item of each owner. */
  private readonly ends = new IntList(2);

  first(owner: number): number {
    return 2 * owner < this.ends.length ? this.ends.data[2 * owner] : END;
  }

  /** Gives the next item to `owner`, or to nobody if that is ABSENT. */
  append(owner: number): void {
    const { next, ends } = this;
    const item = next.length;
    next.push(END);
    if (owner === ABSENT) return;
    while (ends.length < 2 * owner + 2) ends.push(END);
    if (ends.data[2 * owner] === END) ends.data[2 * owner] = item;
    else next.data[ends.data[2 * owner + 1]] = item;
    ends.data[2 * owner + 1] = item;
  }

  itemsOf(owner: number): number[] {
    const items: number[] = [];
    for (let item = this.first(owner); item !== END; item = this.next.data[item]) items.push(item);
    return items;
  }
}
