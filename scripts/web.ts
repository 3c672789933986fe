/** Builds the playground as static files in build/web, and serves them unless given --no-serve. */
import { readdirSync, readFileSync } from "node:fs";
import { context } from "esbuild";
import { integer, parseArguments, toggle } from "../src/cli/options/options.js";

const OPTIONS = { port: integer("0 is any free one", [0, 65535], 8000), serve: toggle("--no-serve only builds") };
const FOLDER = "build/web";

const { options } = parseArguments(process.argv.slice(2), OPTIONS);
const files = readdirSync("examples").filter((file) => file.endsWith(".lp"));
const examples = Object.fromEntries(
  files.map((file) => [file.slice(0, -".lp".length), readFileSync(`examples/${file}`, "utf8")]),
);

const builder = await context({
  entryPoints: ["web/index.html", "web/style.css", "web/main.ts", { in: "dist/lua.js", out: "lua" }],
  loader: { ".html": "copy" },
  outdir: FOLDER,
  bundle: true,
  minify: true,
  format: "esm",
  target: "es2022",
  define: { EXAMPLES: JSON.stringify(examples) },
  logLevel: "warning",
});
await builder.rebuild();
if (options.serve === false) await builder.dispose();
else {
  const { port } = await builder.serve({ host: "127.0.0.1", port: options.port, servedir: FOLDER });
  console.log(`The playground is at http://127.0.0.1:${port}/`);
}
