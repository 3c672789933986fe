/** Builds the committed WebAssembly modules with Emscripten: those named as arguments, or all. */
import { execFileSync } from "node:child_process";
import { chmodSync, readdirSync } from "node:fs";

const MODULES = ["core", "wsat"];
const FLAGS = [
  ...["-std=c++20", "-O3", "-DNDEBUG", "-fno-exceptions", "-fno-rtti"],
  ...["-Wall", "-Wextra", "-Wshadow", "-Werror"],
  ...["-msimd128", "-mbulk-memory", "-mnontrapping-fptoint", "-msign-ext"],
  ...["-sSTANDALONE_WASM", "--no-entry", "-sALLOW_MEMORY_GROWTH", "-sMAXIMUM_MEMORY=4GB"],
  ...["-sINITIAL_MEMORY=1MB", "-sTOTAL_STACK=512KB"],
  // V8 optimises a whole function at a time, and Node waits for that before it exits, so functions must stay small.
  // Inlining all that have one caller, as link-time optimisation does too, would add 0.1 s to a short run.
  "-sBINARYEN_EXTRA_PASSES=--one-caller-inline-max-function-size=40",
  // Imports from the host count as undefined symbols.
  ...["-sERROR_ON_UNDEFINED_SYMBOLS=0", "-sWARN_ON_UNDEFINED_SYMBOLS=0"],
  ...(process.env.WASMODELS_PROFILE ? ["--profiling-funcs"] : []),
];

for (const name of process.argv.length > 2 ? process.argv.slice(2) : MODULES) {
  const sources = readdirSync(`wasm/${name}`, { recursive: true, encoding: "utf8" }).filter((file) =>
    file.endsWith(".cc"),
  );
  // As one unit it compiles several times faster.
  const unit = sources.sort().map(
    (file) => `#include "wasm/${name}/${file}"
`,
  );
  const module = `${process.env.WASMODELS_OUT ?? "wasm"}/${name}.wasm`;
  execFileSync("em++", [...FLAGS, "-I.", "-xc++", "-", "-o", module], { input: unit.join(""), stdio: ["pipe", 1, 2] });
  chmodSync(module, 0o644);
}
