import { inputError } from "../base/errors.js";
import { LIMITS, withCommas } from "../syntax/limits.js";
import type { Source } from "../syntax/source.js";

export interface InputFile {
  name: string;
  content: Uint8Array | string;
}

/** Gives undefined if the result would exceed `maxBytes`, and throws if the archive is damaged. */
export type Decompress = (
  bytes: Uint8Array,
  maxBytes: number,
  archive: { name: string; format: "gzip" | "bzip2" | "xz" | "lzma" },
) => Uint8Array | undefined;

/** The text of a file however it was saved: compressed, in any usual encoding, with any line ends. */
export function decode({ name, content }: InputFile, decompress?: Decompress): Source {
  if (content.length > LIMITS.inputBytes) throw tooLarge(name);
  let text = typeof content === "string" ? content : decodeBytes(unpack(name, content, decompress));
  if (text.includes("\0")) {
    throw inputError(
      "unreadable-file",
      `${name} is not a text file`,
      "give a logic program, or a ground one in smodels or aspif format",
    );
  }
  if (text.includes("\r")) text = text.replace(/\r+\n|\r/g, "\n");
  // Files joined by `cat` have their byte-order marks at the start of a line; DOS ended files with Ctrl-Z.
  if (text.includes("\ufeff")) text = text.replace(/^\ufeff+/gm, "");
  return { name, text: text.endsWith("\x1a") ? text.slice(0, -1) : text };
}

export function tooLarge(name: string): Error {
  const message = `${name} is larger than the limit of ${withCommas(LIMITS.inputBytes)} bytes`;
  return inputError("too-large", message, "state regular data by rules and intervals instead of listing it");
}

/** Tested on the first 13 bytes, in hexadecimal. A file that is cut within them is still known. */
const SIGNATURES = [
  ["gzip", /^1f8b/],
  ["bzip2", /^425a683[1-9](?:3141|1772|31$|17$|$)/],
  ["xz", /^fd377a/],
  // It has no signature, but a header that no text has: five bytes of settings, then a size or -1, in eight.
  ["lzma", /^(?:5d0000.{0,19}$|..00(?!0{6}).{6}(?:f{16}|.{10}0{6}))/],
  ["zstd", /^28b52ffd/],
  ["zip", /^504b0304/],
] as const;

/** The same bytes if they are not compressed. */
export function unpack(name: string, bytes: Uint8Array, decompress?: Decompress): Uint8Array {
  const head = Array.from(bytes.subarray(0, 13), (byte) => byte.toString(16).padStart(2, "0")).join("");
  const format = SIGNATURES.find(([, signature]) => signature.test(head))?.[0];
  if (!format) return bytes;
  if (!decompress || format === "zstd" || format === "zip")
    throw inputError("unsupported", `${name} is compressed with ${format}`, "unpack it first");
  const unpacked = decompress(bytes, LIMITS.inputBytes, { name, format });
  if (!unpacked) throw tooLarge(name);
  return unpacked;
}

function decodeBytes(bytes: Uint8Array): string {
  const [a, b, c, d] = bytes;
  if (c === 0 && d === 0 && (b === 0 ? a !== 0 : a === 0xff && b === 0xfe)) return decodeUtf32(bytes, true);
  if (a === 0 && b === 0 && d > 0) return decodeUtf32(bytes, false);
  // Programs begin with ASCII, so a zero byte gives UTF-16 away even without a mark.
  if ((a === 0xff && b === 0xfe) || (a > 0 && b === 0)) return new TextDecoder("utf-16le").decode(bytes);
  if ((a === 0xfe && b === 0xff) || (a === 0 && b > 0)) return new TextDecoder("utf-16be").decode(bytes);
  return decodeUtf8(bytes) ?? decodeByLine(bytes);
}

function decodeUtf8(bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** What Windows-1252 has in place of Latin-1's control characters 0x80 to 0x9f. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/** One Latin-1 comment in a UTF-8 file must not garble the strings on its other lines. */
function decodeByLine(bytes: Uint8Array): string {
  const pieces: string[] = [];
  let done = 0;
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at] < 0x80) continue;
    pieces.push(new TextDecoder().decode(bytes.subarray(done, at)));
    for (done = at; done < bytes.length && bytes[done] !== 10 && bytes[done] !== 13;) done++;
    const rest = bytes.subarray(at, done);
    const legacy = (byte: number): string => WINDOWS_1252[byte - 0x80] ?? String.fromCharCode(byte);
    pieces.push(decodeUtf8(rest) ?? Array.from(rest, legacy).join(""));
    at = done;
  }
  return pieces.join("") + new TextDecoder().decode(bytes.subarray(done));
}

function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let text = "";
  for (let at = 0; at + 4 <= bytes.length; at += 4) {
    const code = view.getUint32(at, littleEndian);
    text += String.fromCodePoint(code > 0x10ffff ? 0 : code);
  }
  return text;
}
