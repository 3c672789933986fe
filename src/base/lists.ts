import { copied, doubles, integers, lengthened } from "./arrays.js";

/** A growable array of 32-bit integers. `data` is replaced when it grows, so do not hold it across a push. */
export class IntList {
  data: Int32Array;
  length = 0;

  constructor(capacity = 16) {
    this.data = integers(capacity);
  }

  push(value: number): void {
    if (this.length === this.data.length) this.reserve(1);
    this.data[this.length++] = value;
  }

  pop(): number {
    return this.data[--this.length];
  }

  /** Makes room for `extra` more values. */
  reserve(extra: number): void {
    if (this.length + extra <= this.data.length) return;
    this.data = lengthened(this.data, Math.max(this.length + extra, this.data.length * 2));
  }

  view(): Int32Array {
    return this.data.subarray(0, this.length);
  }
}

/** As `IntList`, for integers up to 2^53 - 1. A class of its own keeps both lists' accesses monomorphic. */
export class WeightList {
  data: Float64Array = new Float64Array(8);
  length = 0;

  push(value: number): void {
    if (this.length === this.data.length) this.data = copied(this.data, doubles(this.length * 2));
    this.data[this.length++] = value;
  }

  view(): Float64Array {
    return this.data.subarray(0, this.length);
  }
}
