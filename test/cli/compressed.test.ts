/** Archives are made by the real programs, with each setting that changes their form. */
import { execFileSync, spawnSync } from "node:child_process";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { UNLIMITED } from "../../src/base/control.js";
import { InputError, MemoryError } from "../../src/base/errors.js";
import { unpack } from "../../src/load/decode.js";
import { decompressor } from "../../src/platform/decompress/decompress.js";
import { MAIN } from "../support/processes/backend-cli.js";
import { needProgram } from "../support/processes/installed.js";

function packed(context, line: string, input: Uint8Array | string) {
  const [program, ...args] = line.split(" ");
  needProgram(context, program);
  return execFileSync(program, args, { input, maxBuffer: Infinity });
}

const unpacked = (bytes) => Buffer.from(unpack("f", bytes, decompressor(UNLIMITED)));
const command = (input, ...args) => spawnSync(process.execPath, [MAIN, ...args], { input, encoding: "utf8" });

const numbers = (count, max) => fc.sample(fc.noBias(fc.integer({ min: 0, max })), { numRuns: count, seed: 1 });
const TEXT = Buffer.from(
  numbers(4_000, 999)
    .map((n, i) => `p(${i % 97},${n}) :- ${"q, ".repeat(n % 7 ? n % 3 : 100)}r.\n`)
    .join(""),
);
/** xz stores this as it is. */
const NOISE = Buffer.from(numbers(70_000, 255));
const FORMATS = ["gzip", "bzip2", "xz", "xz --format=lzma"];

it.for([
  ...FORMATS,
  "bzip2 -1",
  "xz -0 --check=crc32",
  "xz --check=sha256 --block-size=200000 -T2",
  "xz --check=none --lzma2=lc=1,lp=3,pb=4",
  "xz --format=lzma --lzma1=dict=4096,lc=0,lp=2,pb=0",
])("undoes %s", { timeout: 60_000 }, (line, context) => {
  for (const data of [Buffer.alloc(0), Buffer.from("a."), Buffer.concat([NOISE, TEXT, NOISE.toReversed(), TEXT])])
    expect(unpacked(packed(context, line, data)).equals(data)).toBe(true);
});

it("reads an .lzma file that states its size", (context) => {
  const bytes = packed(context, "xz --format=lzma", "a. b.");
  bytes.writeBigUInt64LE(5n, 5);
  expect(`${unpacked(bytes)}`).toBe("a. b.");
  bytes.writeBigUInt64LE(6n, 5);
  expect(() => unpacked(bytes)).toThrow("damaged");
});

it.for(FORMATS.slice(0, 3))("reads joined and padded files of %s", (line, context) => {
  const parts = ["a. ", "b."].map((text) => packed(context, line, text));
  expect(`${unpacked(Buffer.concat([...parts, Buffer.alloc(8)]))}`).toBe("a. b.");
});

it("refuses a filter of xz by name", (context) =>
  expect(() => unpacked(packed(context, "xz --delta --lzma2", "a."))).toThrow("filter of xz"));

describe.each(FORMATS)("%s", { timeout: 60_000 }, (line) => {
  const text = TEXT.subarray(0, 600);

  it("is refused wherever it is cut", (context) => {
    const bytes = packed(context, line, text);
    for (let end = 4; end < bytes.length; end++)
      expect(() => unpacked(bytes.subarray(0, end)), `${end}`).toThrow(/^f is a damaged or truncated \w+ file$/);
  });

  // An .lzma file has no checksum, so some damage passes xz too.
  it("lets no wrong bit pass that the real program notices", (context) => {
    const bytes = packed(context, line, text);
    for (let at = 13; at < bytes.length; at++) {
      const damaged = Buffer.from(bytes.with(at, bytes[at] ^ (1 << (at % 8))));
      try {
        const result = unpacked(damaged);
        if (!result.equals(text)) expect(result.equals(packed(context, `${line} -d`, damaged))).toBe(true);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    }
  });

  it("stops at the limit of size", (context) => {
    const format = line.split(/[ =]/).at(-1) as "xz";
    const within = (most) => decompressor(UNLIMITED)(packed(context, line, text), most, { name: "f", format });
    expect([within(600)?.length, within(599)]).toEqual([600, undefined]);
  });

  it("is read by the command", (context) =>
    expect(command(packed(context, line, "a. b :- a."), "-V0")).toMatchObject({
      stdout: "a b\nSATISFIABLE\n",
      stderr: "",
    }));

  it("asks for memory as it goes", (context) => {
    const makeSureOf = (bytes) => {
      if (bytes > 2 ** 21) throw new MemoryError("no more");
    };
    const bomb = packed(context, `${line} -1`, Buffer.alloc(9 * 2 ** 20));
    expect(() => unpack("f", bomb, decompressor({ ...UNLIMITED, makeSureOf }))).toThrow(MemoryError);
  });
});

it("ends at the command's memory limit", { timeout: 60_000 }, (context) => {
  const bomb = Buffer.concat(Array(600).fill(packed(context, "xz -0", Buffer.alloc(2 ** 20))));
  expect(command(bomb, "--memory-limit=120").status).toBe(33);
});
