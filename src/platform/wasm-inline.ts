/** Takes the place of wasm-file.ts in the library, whose bundle carries the core inside it. */
declare const CORE_BASE64: string;

export function readWasm(name: string): Uint8Array<ArrayBuffer> {
  if (name !== "core") throw new Error(`the library has no module ${name}`);
  return bytesOf(CORE_BASE64);
}

export function bytesOf(base64: string): Uint8Array<ArrayBuffer> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/** The library leaves the flags of its host alone. */
export const reservingLittle = <T>(instantiate: () => T): T => instantiate();
export const compileWasm = (bytes: Uint8Array<ArrayBuffer>): WebAssembly.Module => new WebAssembly.Module(bytes);
