/** What the decompressors read from and write to. */
import type { Control } from "../../base/control.js";

/** Ends a decompression. Its caller words the message. */
export class Refusal extends Error {
  constructor(readonly reason: "damaged" | "filtered" | "too large") {
    super(reason);
  }
}

export function check(isSound: boolean): void {
  if (!isSound) throw new Refusal("damaged");
}

export class Packed {
  at = 0;

  constructor(readonly bytes: Uint8Array) {}

  get isAtEnd(): boolean {
    return this.at === this.bytes.length;
  }

  byte(): number {
    check(this.at < this.bytes.length);
    return this.bytes[this.at++];
  }

  take(count: number): Uint8Array {
    check(this.at + count <= this.bytes.length);
    return this.bytes.subarray(this.at, (this.at += count));
  }

  littleEndian(count: number): number {
    return this.take(count).reduceRight((value, byte) => 256 * value + byte, 0);
  }

  /** Archives may be padded with them. Returns how many there were. */
  skipZeros(): number {
    const start = this.at;
    while (this.bytes[this.at] === 0) this.at++;
    return this.at - start;
  }
}

/** The limits are looked at after so many bytes. */
const STEP = 2 ** 20;

/** A few bytes may unpack to gigabytes, so this grows by what is written and never by what a header claims. */
export class Unpacked {
  bytes = new Uint8Array(0);
  length = 0;
  private granted = 0;

  constructor(
    private readonly maxBytes: number,
    private readonly control: Control,
  ) {}

  push(byte: number): void {
    this.reserve(1);
    this.bytes[this.length++] = byte;
  }

  append(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    this.bytes.set(bytes, this.length);
    this.length += bytes.length;
  }

  /** Copies from `distance` bytes back. The copy may overlap its source. */
  repeat(distance: number, count: number): void {
    this.reserve(count);
    const { bytes, length } = this;
    for (let at = length; at < length + count; at++) bytes[at] = bytes[at - distance];
    this.length += count;
  }

  from(start: number): Uint8Array {
    return this.bytes.subarray(start, this.length);
  }

  private reserve(count: number): void {
    if (this.length + count > this.granted) this.grant(this.length + count);
  }

  private grant(length: number): void {
    if (length > this.maxBytes) throw new Refusal("too large");
    this.control.checkpoint(() => "unpacking");
    // There must be room for a second copy: in a larger array now, and as text in the end.
    this.control.makeSureOf?.(length + STEP);
    this.granted = Math.min(length + STEP, this.maxBytes);
    if (this.granted <= this.bytes.length) return;
    const larger = new Uint8Array(Math.min(2 * this.granted, this.maxBytes));
    larger.set(this.from(0));
    this.bytes = larger;
  }
}
