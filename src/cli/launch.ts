#!/usr/bin/env node
/** Starts the bundled command with the bytecode that scripts/save-bytecode.js has saved, which spares parsing most of it. */
import { readFileSync, renameSync, statSync, writeFileSync } from "node:fs";
import { Script } from "node:vm";

// A signal that has had a listener gets the system's default back, so this one cannot open Node's debugger.
process.on("SIGUSR1", Boolean).off("SIGUSR1", Boolean);

/** The build makes one launcher for each command of the package. */
declare const AS_CLINGO: boolean;

const filename = `${__dirname}/commands.cjs`;

/** V8 accepts the bytecode of any Node with the same V8, and may then crash, so each build of Node has its own file. */
function cachePath(): string {
  return `${__dirname}/${process.version}-${process.arch}-${statSync(process.execPath).size}.bytecode`;
}

function savedBytecode(): Buffer | undefined {
  try {
    return readFileSync(cachePath());
  } catch {
    return undefined;
  }
}

/** V8 does not notice a torn file either. */
function saveBytecode(): void {
  const draft = `${cachePath()}.${process.pid}.bytecode`;
  writeFileSync(draft, script.createCachedData());
  renameSync(draft, cachePath());
}

const script = new Script(readFileSync(filename, "utf8"), { filename, cachedData: savedBytecode() });
if (process.env.WASMODELS_SAVE_BYTECODE) process.on("exit", saveBytecode);
script.runInThisContext()(require, filename, (name: string) => import(name), AS_CLINGO);
