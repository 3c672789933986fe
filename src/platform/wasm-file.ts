import { readPackageFile } from "./package-file.js";

export { reservingLittle } from "./address-space.js";
export { compileWasm } from "./optimiser.js";

export function readWasm(name: string): Uint8Array<ArrayBuffer> {
  return readPackageFile(`wasm/${name}.wasm`);
}
