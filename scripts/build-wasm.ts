/** Builds the committed WebAssembly modules with Emscripten: those named as arguments, or all. */
import { execFileSync } from "node:child_process";
import { chmodSync, readdirSync } from "node:fs";

const MODULES = ["core", "wsat"];
const FLAGS = [
  ...["-std=c++20", "-O3", "-flto", "-DNDEBUG", "-fno-exceptions", "-fno-rtti"],
  ...["-Wall", "-Wextra", "-Wshadow", "-Werror"],
  ...["-msimd128", "-mbulk-memory", "-mnontrapping-fptoint", "-msign-ext"],
  ...["-sSTANDALONE_WASM", "--no-entry", "-sALLOW_MEMORY_GROWTH", "-sMAXIMUM_MEMORY=4GB"],
  ...["-sINITIAL_MEMORY=1MB", "-sTOTAL_STACK=512KB"],
  // Imports from the host count as undefined symbols.
  ...["-sERROR_ON_UNDEFINED_SYMBOLS=0", "-sWARN_ON_UNDEFINED_SYMBOLS=0"],
  ...(process.env.WASMODELS_PROFILE ? ["--profiling-funcs"] : []),
];

for (const name of process.argv.length > 2 ? process.argv.slice(2) : MODULES) {
  const sources = readdirSync(`wasm/${name}`).filter((file) => file.endsWith(".cc"));
  // As one unit it compiles several times faster.
  const unit = sources.sort().map(
    (file) => `#include "wasm/${name}/${file}"
`,
  );
  const module = `${process.env.WASMODELS_OUT ?? "wasm"}/${name}.wasm`;
  execFileSync("em++", [...FLAGS, "-I.", "-xc++", "-", "-o", module], { input: unit.join(""), stdio: ["pipe", 1, 2] });
  chmodSync(module, 0o644);
}
