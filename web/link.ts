/** A link carries its program in the fragment, compressed, so that no server sees it. */
const FRAGMENT = /^#(?:dialect=(lparse|gringo)&)?(?:minimize=([^&]*)&)?program=(.*)/;
const MOST_CHARACTERS = 5_000_000;

export type Dialect = "auto" | "lparse" | "gringo";

export interface Draft {
  program: string;
  dialect: Dialect;
  minimizeVariable?: string;
}

export async function fragmentFor({ program, dialect, minimizeVariable }: Draft): Promise<string> {
  const packed = await new Response(
    new Blob([program]).stream().pipeThrough(new CompressionStream("deflate")),
  ).arrayBuffer();
  const base64 = btoa(Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join(""));
  const variable = minimizeVariable ? `minimize=${encodeURIComponent(minimizeVariable)}&` : "";
  const prefix = `#${dialect === "auto" ? "" : `dialect=${dialect}&`}${variable}program=`;
  return prefix + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** Undefined if the fragment has no program. It rejects if the link is damaged. */
export async function draftIn(fragment: string): Promise<Draft | undefined> {
  const [, dialect = "auto", variable, base64] = FRAGMENT.exec(fragment) ?? [];
  if (base64 === undefined) return undefined;
  const packed = Uint8Array.from(atob(base64.replaceAll("-", "+").replaceAll("_", "/")), (letter) =>
    letter.charCodeAt(0),
  );
  const reader = new Blob([packed])
    .stream()
    .pipeThrough(new DecompressionStream("deflate"))
    .pipeThrough(new TextDecoderStream())
    .getReader();
  let program = "";
  for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
    program += piece.value;
    if (program.length > MOST_CHARACTERS) throw new RangeError("the program is too long");
  }
  return { program, dialect: dialect as Dialect, minimizeVariable: variable && decodeURIComponent(variable) };
}
