/** Bundles the command. One CommonJS file starts measurably faster than a tree of ES modules. */
import { chmodSync } from "node:fs";
import { build } from "esbuild";

await build({
  entryPoints: ["src/cli/main.ts"],
  outdir: "dist/cli",
  outExtension: { ".js": ".cjs" },
  bundle: true,
  platform: "node",
  target: "node20",
  format: "cjs",
  external: ["yargs", "logic-solver", "cadical-wasm"],
  // dist/cli is as deep as the source folders, so URLs relative to a module hold in both.
  define: { "import.meta.url": "moduleUrl" },
  banner: { js: '"use strict"; const moduleUrl = require("node:url").pathToFileURL(__filename).href;' },
  logLevel: "warning",
});
chmodSync("dist/cli/main.cjs", 0o755);
