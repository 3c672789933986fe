const COPIED_AT_ONCE = 2 ** 20;

/** Nothing can interrupt one `set`, and that of a huge list would overrun the memory limit by its whole size. */
function copy(from: Int32Array | Float64Array, to: Int32Array | Float64Array): void {
  if (from.length <= COPIED_AT_ONCE) return to.set(from);
  for (let at = 0; at < from.length; at += COPIED_AT_ONCE) to.set(from.subarray(at, at + COPIED_AT_ONCE), at);
}

/** A growable array of 32-bit integers. `data` is replaced when it grows, so do not hold it across a push. */
export class IntList {
  data: Int32Array;
  length = 0;

  constructor(capacity = 16) {
    this.data = new Int32Array(capacity);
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
    const larger = new Int32Array(Math.max(this.length + extra, this.data.length * 2));
    copy(this.data, larger);
    this.data = larger;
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
    if (this.length === this.data.length) {
      const larger = new Float64Array(this.length * 2);
      copy(this.data, larger);
      this.data = larger;
    }
    this.data[this.length++] = value;
  }

  view(): Float64Array {
    return this.data.subarray(0, this.length);
  }
}
