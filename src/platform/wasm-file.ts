import { readFileSync } from "node:fs";
import { packageFile } from "./package-file.js";

export { reservingLittle } from "./address-space.js";

export function readWasm(name: string): Uint8Array<ArrayBuffer> {
  return readFileSync(packageFile(`wasm/${name}.wasm`));
}
