import js from "@eslint/js";
import tseslint from "typescript-eslint";
import { noImportCircles } from "./scripts/import-circles.js";

/** For each folder of src/, the others that it may import. docs/development.md has the reasons. */
const LAYERS = {
  base: [],
  platform: ["base"],
  syntax: ["base"],
  program: ["base", "syntax"],
  ground: ["base", "syntax", "program"],
  translate: ["base", "program"],
  formats: ["base", "syntax", "program", "translate"],
  load: ["base", "syntax", "program", "ground", "formats"],
  backends: ["base", "platform", "translate", "formats"],
  solve: ["base", "platform", "syntax", "program", "ground", "load", "translate", "backends"],
  extend: ["base", "platform", "syntax", "program", "ground", "load", "solve"],
  analyse: ["base", "syntax", "program", "ground", "formats", "load", "translate", "backends", "solve"],
  nets: ["base", "syntax", "program", "formats", "solve", "analyse"],
  api: ["base", "platform", "syntax", "program", "ground", "load", "solve", "extend", "analyse"],
  batch: ["base", "platform", "formats", "backends", "load", "solve", "extend", "analyse"],
};
const WITH_NODE = ["platform", "batch"];
const FOLDERS = [...Object.keys(LAYERS), "cli"];

function layerRules([folder, allowed]) {
  const forbidden = FOLDERS.filter((other) => other !== folder && !allowed.includes(other));
  const patterns = [
    { regex: `^(\\.\\./)+(${forbidden.join("|")})/`, message: `src/${folder} may import only: ${allowed.join(", ")}` },
  ];
  if (!WITH_NODE.includes(folder)) patterns.push({ regex: "^node:", message: `src/${folder} must run in a browser` });
  const dynamic = patterns.map(({ regex, message }) => ({
    selector: `ImportExpression[source.value=/${regex.replaceAll("/", "\\u002f")}/]`,
    message,
  }));
  return {
    files: [`src/${folder}/**/*.ts`],
    rules: {
      "no-restricted-imports": ["error", { patterns }],
      "no-restricted-syntax": ["error", ...dynamic],
      "no-restricted-globals": WITH_NODE.includes(folder) ? "off" : ["error", "process", "Buffer", "console"],
    },
  };
}

export default tseslint.config(
  { ignores: ["dist", "build"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    files: ["src/**/*.ts", "scripts/**/*.ts", "benchmarks/**/*.ts", "web/**/*.ts"],
    plugins: { local: { rules: { "no-import-circles": noImportCircles } } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "local/no-import-circles": "error",
    },
  },
  Object.entries(LAYERS).map(layerRules),
);
