import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { UNLIMITED } from "../../src/base/control.js";
import { decompressor } from "../../src/platform/decompress/decompress.js";
import { decode } from "../../src/load/decode.js";
import { answersOf, errorsOf } from "../support/front-end.js";
import { load } from "../support/ground.js";

const FILES = {
  source: '% café\np("é") :-\n not q.\n',
  smodels: '1 2 0 0\n0\n2 p("é")\n0\nB+\n0\nB-\n1\n0\n1\n',
  aspif: 'asp 1 0 0\n4 7 p("é") 0\n0\n',
};

const WAYS: Record<string, (text: string) => Uint8Array> = {
  "UTF-8 with a mark": (text) => Buffer.from(`\ufeff${text}`),
  "UTF-16LE": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "UTF-16BE without a mark": (text) => Buffer.from(text, "utf16le").swap16(),
  "Latin-1": (text) => Buffer.from(text, "latin1"),
  CRLF: (text) => Buffer.from(text.replaceAll("\n", "\r\n")),
  CR: (text) => Buffer.from(text.replaceAll("\n", "\r")),
  tabs: (text) => Buffer.from(text.replaceAll(" ", "\t")),
  "no final newline": (text) => Buffer.from(text.trimEnd()),
  gzip: (text) => gzipSync(text),
};

const decoded = (content) => decode({ name: "f", content }, decompressor(UNLIMITED)).text;

describe.each(Object.entries(FILES))("a %s file", (_, text) =>
  it.each(Object.entries(WAYS))("reads the same with %s", async (_, save) =>
    expect(await answersOf(load(decoded(save(text))))).toEqual(['p("é")']),
  ),
);

it("takes a non-breaking space for a space", async () =>
  expect(await answersOf(load("a\u00a0:-\u00a0not b."))).toEqual(["a"]));

it.each([
  [gzipSync("a."), /compressed with gzip/],
  [Buffer.from("28b52ffd0458", "hex"), /compressed with zstd/],
  [Buffer.from([1, 2, 3, 0, 0, 9]), /not a text file/],
  ["1 2 0 0\n0\n2 a\n", /^4:1 the smodels file ends .* truncated/],
  ["1 2 1 0\n0\n", /^1:8 this line ends where an atom should follow/],
  ["7 2 0 0\n", /^1:1 7 is not a rule type/],
  ["asp 1 0 0\n1 0 1 x 0 0\n0\n", /^2:7 expected an atom/],
  ["asp 1 0 0\n9 5 0 0 0\n0\n", /^2:7 no earlier line defines the theory term 0/],
])("names what is wrong with a damaged file", (content, message) => expect(errorsOf(content)[0]).toMatch(message));
