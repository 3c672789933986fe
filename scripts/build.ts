/** Builds dist/: the command, the library and the script of comparison reports. */
import { execFileSync } from "node:child_process";
import { chmodSync, copyFileSync, cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { build, type BuildOptions, type Plugin } from "esbuild";
import ts from "typescript";
import { readLuaFiles } from "../src/extend/lua/files.js";

const EXTERNAL = ["yargs", "logic-solver", "cadical-wasm", "tinyglobby", "saxes"];
const PROLOGUE = '"use strict"; const moduleUrl = require("node:url").pathToFileURL(__filename).href;';

/** One CommonJS file starts measurably faster than a tree of ES modules. */
const FOR_NODE: BuildOptions = {
  outdir: "dist/cli",
  outExtension: { ".js": ".cjs" },
  bundle: true,
  platform: "node",
  target: "node20",
  format: "cjs",
  external: EXTERNAL,
  define: { "import.meta.url": "moduleUrl" },
  logLevel: "warning",
};

/** The commands become one function, which src/cli/launch.ts compiles and calls. */
async function buildCommand(): Promise<void> {
  const workers = {
    "batch-worker": "src/cli/batch-worker.ts",
    "batch-task": "src/batch/run/slurm-task.ts",
    "search-worker": "src/cli/search-worker.ts",
    watchdog: "src/platform/watchdog/thread.ts",
  };
  await build({ ...FOR_NODE, entryPoints: workers, banner: { js: PROLOGUE } });
  for (const name of ["main", "clingo"]) {
    const define = { AS_CLINGO: String(name === "clingo") };
    await build({ ...FOR_NODE, entryPoints: { [name]: "src/cli/launch.ts" }, define });
    chmodSync(`dist/cli/${name}.cjs`, 0o755);
  }
  const slim = { minifyWhitespace: true, lineLimit: 200, legalComments: "none", write: false } as const;
  const { outputFiles } = await build({ ...FOR_NODE, ...slim, entryPoints: ["src/cli/main.ts"] });
  // Code that vm compiles cannot import by itself.
  const code = EXTERNAL.reduce(
    (text, name) => text.replaceAll(`import("${name}")`, `importModule("${name}")`),
    outputFiles[0].text,
  );
  for (const name of readdirSync("dist/cli")) if (name.endsWith(".bytecode")) rmSync(`dist/cli/${name}`);
  writeFileSync(
    "dist/cli/commands.cjs",
    `(function (require, __filename, importModule, asClingo) { ${PROLOGUE}\n${code}})`,
  );
  execFileSync(process.execPath, ["scripts/save-bytecode.js"]);
}

/** The files that scripts need, for the command as they are, and for the library as a module of their own. */
async function buildLanguages(): Promise<void> {
  rmSync("dist/extend", { recursive: true, force: true });
  for (const language of ["lua", "python"])
    cpSync(`src/extend/${language}`, `dist/extend/${language}`, {
      recursive: true,
      filter: (path) => !/\.ts$|__pycache__/.test(path),
    });
  copyFileSync("node_modules/wasmoon/dist/glue.wasm", "dist/extend/lua/lua.wasm");
  const licence = readFileSync("node_modules/wasmoon/LICENSE", "utf8");
  const notice = `Lua, Copyright (C) Lua.org, PUC-Rio, as wasmoon builds it. Both are under this licence.\n\n${licence}`;
  writeFileSync("dist/extend/lua/LICENSE", notice);
  const { wasm, chunks } = readLuaFiles();
  await build({
    entryPoints: ["src/lua.ts"],
    outfile: "dist/lua.js",
    format: "esm",
    banner: { js: `/*! ${notice} */` },
    define: { LUA_ENGINE: JSON.stringify({ wasm: Buffer.from(wasm).toString("base64"), chunks }) },
    logLevel: "warning",
  });
}

/** One module with its worker and the core inside it, so that no bundler has a further file to find. */
async function buildLibrary(): Promise<void> {
  const inlineCore: Plugin = {
    name: "inline-core",
    setup: ({ onResolve }) =>
      onResolve({ filter: /\/wasm-file\.js$/ }, () => ({ path: resolve("src/platform/wasm-inline.ts") })),
  };
  const common = { bundle: true, platform: "neutral", target: "es2022", logLevel: "warning" } as const;
  const { outputFiles } = await build({
    ...common,
    entryPoints: ["src/api/worker/main.ts"],
    format: "iife",
    minify: true,
    write: false,
    plugins: [inlineCore],
    define: { CORE_BASE64: JSON.stringify(readFileSync("wasm/core.wasm", "base64")) },
  });
  const define = { WORKER_SOURCE: JSON.stringify(outputFiles[0].text) };
  await build({ ...common, entryPoints: ["src/index.ts"], format: "esm", outfile: "dist/index.js", define });
  const declarations = {
    declaration: true,
    emitDeclarationOnly: true,
    noCheck: true,
    types: [],
    lib: ["lib.es2023.d.ts"],
  };
  const layout = {
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2022,
    strict: true,
    rootDir: "src",
    outDir: "dist/types",
  };
  ts.createProgram(["src/index.ts", "src/lua.ts"], { ...declarations, ...layout }).emit();
}

await buildLanguages();
await buildCommand();
await buildLibrary();

// The script that each comparison report carries inside it.
await build({
  entryPoints: ["src/batch/report/page.ts"],
  outdir: "dist/report",
  bundle: true,
  minify: true,
  target: "es2022",
  logLevel: "warning",
});
