import type { Hint } from "../../base/advice.js";

const CHUNK = 1 << 16;
/** Enough for any number and the blank before it. */
const MARGIN = 32;

/** Where a writer sends its output and its complaints. `write` must be done with the bytes when it returns. */
export interface Destination {
  write(bytes: Uint8Array): void;
  warn(message: string, hint: Hint): void;
}

/** Takes statements, each as its numbers and a text. */
export type StatementSink = Pick<ByteWriter, "number" | "numbers" | "word" | "endLine">;

/** Buffers lines of numbers and texts, without making a string for each number. */
export class ByteWriter {
  private readonly bytes = new Uint8Array(CHUNK + MARGIN);
  private length = 0;
  private atLineStart = true;
  private readonly encoder = new TextEncoder();

  constructor(private readonly destination: Destination) {}

  /** Writes an integer, after a blank unless it begins the line. */
  number(value: number): void {
    if (value > 0x7fffffff || value < -0x7fffffff) return this.word(String(value));
    const { bytes } = this;
    let end = this.length;
    if (!this.atLineStart) bytes[end++] = 32;
    if (value < 0) bytes[end++] = 45;
    let rest = Math.abs(value) | 0;
    for (let power = 10; power <= rest; power *= 10) end++;
    this.length = end + 1;
    do {
      const tenth = (rest / 10) | 0;
      bytes[end--] = 48 + rest - 10 * tenth;
      rest = tenth;
    } while (rest > 0);
    this.atLineStart = false;
    if (this.length >= CHUNK) this.flush();
  }

  /** As `number`, for a text. */
  word(text: string): void {
    if (!this.atLineStart) this.bytes[this.length++] = 32;
    this.atLineStart = false;
    for (let rest = text; ;) {
      const { read, written } = this.encoder.encodeInto(rest, this.bytes.subarray(this.length));
      this.length += written;
      if (this.length >= CHUNK) this.flush();
      if (read === rest.length) return;
      rest = rest.slice(read);
    }
  }

  numbers(...values: number[]): void {
    for (const value of values) this.number(value);
  }

  endLine(): void {
    this.bytes[this.length++] = 10;
    this.atLineStart = true;
    if (this.length >= CHUNK) this.flush();
  }

  line(text: string): void {
    this.word(text);
    this.endLine();
  }

  flush(): void {
    this.destination.write(this.bytes.subarray(0, this.length));
    this.length = 0;
  }
}
