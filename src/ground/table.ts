import { IntList } from "../base/lists.js";
import { mix } from "../syntax/values.js";

export const ABSENT = -1;

/** Shared until a table has rows, since a program may have a million predicates. */
const NO_CELLS = new Int32Array(0);
const NO_SLOTS = Int32Array.of(0);
const ONLY_SLOT = Int32Array.of(1);

/** A set of integer tuples in the order of insertion. Each row is `arity` cells, and then one for its owner's use. */
export class Table {
  cells: Int32Array = NO_CELLS;
  count = 0;
  /** Open addressing: a row's number plus one, or 0. */
  private slots: Int32Array = NO_SLOTS;

  constructor(readonly arity: number) {}

  /** The row that equals `key[from .. from + arity)`, or ABSENT. */
  find(key: Int32Array, from: number): number {
    return this.slots[this.slotOf(key, from)] - 1;
  }

  /** As `find`, but adds the row if it is new, with the state 0. */
  insert(key: Int32Array, from: number): number {
    const slot = this.slotOf(key, from);
    if (this.slots[slot] !== 0) return this.slots[slot] - 1;
    const { arity } = this;
    const row = this.count++;
    const start = row * (arity + 1);
    if (start === this.cells.length) this.growCells();
    for (let i = 0; i < arity; i++) this.cells[start + i] = key[from + i];
    if (2 * this.count > this.slots.length) this.growSlots();
    else this.slots[slot] = row + 1;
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

  private slotOf(key: Int32Array, from: number): number {
    const { arity, cells, slots } = this;
    const mask = slots.length - 1;
    for (let slot = hashOf(key, from, arity) & mask; ; slot = (slot + 1) & mask) {
      const entry = slots[slot];
      if (entry === 0) return slot;
      const start = (entry - 1) * (arity + 1);
      let i = 0;
      while (i < arity && cells[start + i] === key[from + i]) i++;
      if (i === arity) return slot;
    }
  }

  private growCells(): void {
    const larger = new Int32Array(Math.max(this.arity + 1, this.cells.length * 2));
    larger.set(this.cells);
    this.cells = larger;
  }

  private growSlots(): void {
    const { arity, cells, count } = this;
    if (arity === 0) return void (this.slots = ONLY_SLOT);
    // Small tables grow faster, which saves rehashing where memory does not matter.
    const slots = new Int32Array(this.slots.length * (count < 1 << 18 ? 4 : 2));
    const mask = slots.length - 1;
    for (let row = 0; row < count; row++) {
      let slot = hashOf(cells, row * (arity + 1), arity) & mask;
      while (slots[slot] !== 0) slot = (slot + 1) & mask;
      slots[slot] = row + 1;
    }
    this.slots = slots;
  }
}

function hashOf(key: Int32Array, from: number, arity: number): number {
  let hash = 0;
  for (let i = 0; i < arity; i++) hash = mix(hash, key[from + i]);
  return hash;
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
