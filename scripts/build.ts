/** Bundles the command. One CommonJS file starts measurably faster than a tree of ES modules. */
import { chmodSync } from "node:fs";
import { build } from "esbuild";

await build({
  entryPoints: ["src/cli/main.ts", "src/cli/batch-worker.ts", "src/cli/batch-task.ts", "src/cli/search-worker.ts"],
  outdir: "dist/cli",
  outExtension: { ".js": ".cjs" },
  bundle: true,
  platform: "node",
  target: "node20",
  format: "cjs",
  external: ["yargs", "logic-solver", "cadical-wasm", "tinyglobby"],
  // dist/cli is as deep as the source folders, so URLs relative to a module hold in both.
  define: { "import.meta.url": "moduleUrl" },
  banner: { js: '"use strict"; const moduleUrl = require("node:url").pathToFileURL(__filename).href;' },
  logLevel: "warning",
});
chmodSync("dist/cli/main.cjs", 0o755);

// The script that each comparison report carries inside it.
await build({
  entryPoints: ["src/batch/report/page.ts"],
  outdir: "dist/report",
  bundle: true,
  minify: true,
  target: "es2022",
  logLevel: "warning",
});
