import type { Control } from "../../base/control.js";
import { inputError } from "../../base/errors.js";
import { unpackLzma } from "./lzma.js";
import { Packed, Refusal, Unpacked } from "./streams.js";
import { unpackXz } from "./xz.js";

/** The part of seek-bzip that is used. It reads one stream, and no byte beyond it. */
interface Bunzip {
  decode(
    input: { readByte(): number; read(into: Uint8Array, at: number, count: number): number },
    output: { writeByte(byte: number): void },
  ): void;
}

function unpackBzip2(input: Packed, output: Unpacked): void {
  const bunzip = process.getBuiltinModule("node:module").createRequire(import.meta.url)("seek-bzip") as Bunzip;
  // Its own reader would take a file that is cut between two blocks for whole.
  const reader = {
    readByte: () => input.byte(),
    read: (into: Uint8Array, at: number, count: number) => (into.set(input.take(count), at), count),
  };
  try {
    for (; !input.isAtEnd; input.skipZeros()) bunzip.decode(reader, { writeByte: (byte) => output.push(byte) });
  } catch (error) {
    throw error instanceof TypeError ? new Refusal("damaged") : error;
  }
}

const FIRST_GZIP_BYTES = 2 ** 23;

/** Nothing can interrupt zlib, so it gets a bound that doubles while the limits allow. */
function gunzip(bytes: Uint8Array, maxBytes: number, control: Control): Uint8Array {
  const { gunzipSync } = process.getBuiltinModule("node:zlib");
  for (let bound = FIRST_GZIP_BYTES; ; bound *= 2) {
    try {
      return gunzipSync(bytes, { maxOutputLength: Math.min(bound, maxBytes) });
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code !== "ERR_BUFFER_TOO_LARGE") throw code?.startsWith("Z_") ? new Refusal("damaged") : error;
    }
    if (bound >= maxBytes) throw new Refusal("too large");
    control.checkpoint(() => "unpacking");
    control.makeSureOf?.(2 * bound);
  }
}

const UNPACKERS = { bzip2: unpackBzip2, xz: unpackXz, lzma: unpackLzma };

interface Archive {
  name: string;
  format: "gzip" | keyof typeof UNPACKERS;
}

/** What `decode` needs to read compressed files, within the limits of `control`. */
export function decompressor(control: Control) {
  return (bytes: Uint8Array, maxBytes: number, { name, format }: Archive): Uint8Array | undefined => {
    try {
      if (format === "gzip") return gunzip(bytes, maxBytes, control);
      const output = new Unpacked(maxBytes, control);
      UNPACKERS[format](new Packed(bytes), output);
      return output.from(0);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      if (error.reason === "too large") return undefined;
      if (error.reason === "filtered")
        throw inputError("unsupported", `${name} uses a filter of xz other than LZMA2`, "unpack it first");
      throw inputError("damaged-file", `${name} is a damaged or truncated ${format} file`, "copy or compress it again");
    }
  };
}
