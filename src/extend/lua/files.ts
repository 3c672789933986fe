import { readPackageFile } from "../../platform/package-file.js";
import type { LuaFiles } from "./lua.js";

/** Each builds on those before it. */
const CHUNKS = ["sandbox", "input", "symbols", "control", "orders"];

export function readLuaFiles(): LuaFiles {
  return {
    wasm: readPackageFile("dist/extend/lua/lua.wasm"),
    chunks: CHUNKS.map((name) => readPackageFile(`dist/extend/lua/${name}.lua`).toString()),
  };
}
