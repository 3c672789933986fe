import { inputError } from "../base/errors.js";
import { LIMITS, withCommas } from "../syntax/limits.js";
import type { Source } from "../syntax/source.js";

export interface InputFile {
  name: string;
  content: Uint8Array | string;
}

/** Unpacks gzip data, and throws if it is damaged or would exceed `maxBytes`. */
export type Gunzip = (bytes: Uint8Array, maxBytes: number) => Uint8Array;

/** The text of a file however it was saved: compressed, in any usual encoding, with any line ends. */
export function decode({ name, content }: InputFile, gunzip?: Gunzip): Source {
  if (content.length > LIMITS.inputBytes) throw tooLarge(name);
  let text = typeof content === "string" ? content : decodeBytes(unpack(name, content, gunzip));
  if (text.includes("\0")) {
    throw inputError(
      "damaged-file",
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
  return inputError("damaged-file", message, "state regular data by rules and intervals instead of listing it");
}

function unpack(name: string, bytes: Uint8Array, gunzip?: Gunzip): Uint8Array {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  if (!gunzip) throw inputError("damaged-file", `${name} is compressed with gzip`, "unpack it first");
  try {
    return gunzip(bytes, LIMITS.inputBytes);
  } catch (error) {
    if (error instanceof RangeError) throw tooLarge(name);
    throw inputError("damaged-file", `${name} is a damaged or truncated gzip file`, "copy or compress it again");
  }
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
