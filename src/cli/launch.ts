#!/usr/bin/env node
/** Starts the bundled command with the bytecode that the build has saved, which spares parsing most of it. */
import { readFileSync, writeFileSync } from "node:fs";
import { Script } from "node:vm";

const filename = `${__dirname}/commands.cjs`;
const cache = `${__dirname}/commands.bytecode`;

function savedBytecode(): Buffer | undefined {
  try {
    return readFileSync(cache);
  } catch {
    return undefined;
  }
}

// V8 ignores bytecode from another version, and compiles the source instead.
const script = new Script(readFileSync(filename, "utf8"), { filename, cachedData: savedBytecode() });
if (process.env.WASMODELS_SAVE_BYTECODE) process.on("exit", () => writeFileSync(cache, script.createCachedData()));
script.runInThisContext()(require, filename, (name: string) => import(name));
