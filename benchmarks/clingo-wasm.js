/** clingo-wasm as a command: [OPTION...] FILE, with clingo's JSON on standard output. */
import { readFileSync, writeFileSync } from "node:fs";
import console from "node:console";
import process from "node:process";
import clingo from "clingo-wasm";

// It announces its start on standard output.
console.info = () => undefined;
const args = process.argv.slice(2, -1);
const models = args.find((arg) => arg.startsWith("--models="));
const options = args.filter((arg) => arg !== models);
const result = await clingo.run(readFileSync(process.argv.at(-1), "utf8"), Number(models?.split("=")[1] ?? 1), options);
if (result.Error) console.error(result.Error);
writeFileSync(1, JSON.stringify(result));
process.exit();
