import { readFileSync } from "node:fs";

export function readWasm(name: string): Uint8Array<ArrayBuffer> {
  return readFileSync(new URL(`../../wasm/${name}.wasm`, import.meta.url));
}
