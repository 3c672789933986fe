/** The .xz container: streams of blocks of LZMA2, each with a checksum, and an index of their sizes. */
import { unpackLzma2 } from "./lzma.js";
import { check, Packed, Refusal, type Unpacked } from "./streams.js";

const LZMA2 = 0x21;

const crc32 = (bytes: Uint8Array): number => process.getBuiltinModule("node:zlib").crc32(bytes);

let crc64Table: DataView | undefined;

function makeCrc64Table(): DataView {
  const table = new DataView(new ArrayBuffer(8 * 256));
  for (let byte = 0; byte < 256; byte++) {
    let value = BigInt(byte);
    for (let i = 0; i < 8; i++) value = (value >> 1n) ^ ((value & 1n) * 0xc96c5795d7870f42n);
    table.setBigUint64(8 * byte, value, true);
  }
  return table;
}

/** In halves, since BigInt is slow. */
function crc64(bytes: Uint8Array): number[] {
  const table = (crc64Table ??= makeCrc64Table());
  let [low, high] = [-1, -1];
  for (let at = 0; at < bytes.length; at++) {
    const entry = 8 * ((low ^ bytes[at]) & 0xff);
    low = table.getInt32(entry, true) ^ (low >>> 8) ^ (high << 24);
    high = table.getInt32(entry + 4, true) ^ (high >>> 8);
  }
  return [~low >>> 0, ~high >>> 0];
}

function expectBytes(input: Packed, bytes: Uint8Array): void {
  check(Buffer.compare(input.take(bytes.length), bytes) === 0);
}

function readChecksum(input: Packed, kind: number, data: Uint8Array): void {
  if (kind === 1) check(input.littleEndian(4) === crc32(data));
  else if (kind === 4) for (const half of crc64(data)) check(input.littleEndian(4) === half);
  else if (kind === 10) expectBytes(input, process.getBuiltinModule("node:crypto").hash("sha256", data, "buffer"));
  else check(kind === 0);
}

/** Reads so many bytes and the CRC-32 after them. */
function guarded(input: Packed, count: number): Uint8Array {
  const bytes = input.take(count);
  readChecksum(input, 1, bytes);
  return bytes;
}

function variableInteger(input: Packed): number {
  let value = 0;
  for (let weight = 1, byte = 0x80; byte >= 0x80; weight *= 0x80) value += weight * ((byte = input.byte()) & 0x7f);
  return value;
}

/** Returns how many bytes it took to reach a multiple of four. */
function skipPadding(input: Packed): number {
  const padding = input.take(-input.at & 3);
  check(padding.every((byte) => byte === 0));
  return padding.length;
}

/** Returns the two sizes that the index lists for it. */
function readBlock(input: Packed, output: Unpacked, checksumKind: number): number[] {
  const [packedStart, start] = [input.at, output.length];
  const header = new Packed(guarded(input, 4 * input.bytes[input.at]));
  const [, flags] = header.take(2);
  for (const hasSize of [0x40, 0x80]) if (flags & hasSize) variableInteger(header);
  if ((flags & 0x3f) !== 0 || variableInteger(header) !== LZMA2) throw new Refusal("filtered");
  unpackLzma2(input, output);
  const padding = skipPadding(input);
  readChecksum(input, checksumKind, output.from(start));
  return [input.at - packedStart - padding, output.length - start];
}

function readStream(input: Packed, output: Unpacked): void {
  expectBytes(input, Buffer.from("\xfd7zXZ\0", "latin1"));
  const flags = guarded(input, 2);
  const sizes: number[][] = [];
  while (input.bytes[input.at] > 0) sizes.push(readBlock(input, output, flags[1]));

  const indexStart = input.at;
  for (const number of [0, sizes.length, ...sizes.flat()]) check(variableInteger(input) === number);
  skipPadding(input);
  readChecksum(input, 1, input.bytes.subarray(indexStart, input.at));

  const footerSum = input.littleEndian(4);
  check(crc32(input.take(6)) === footerSum);
  expectBytes(input, Buffer.from("YZ"));
}

export function unpackXz(input: Packed, output: Unpacked): void {
  do {
    readStream(input, output);
    check(input.skipZeros() % 4 === 0);
  } while (!input.isAtEnd);
}
