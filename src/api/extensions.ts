/** The caller's side of functions and scripts. */
import type { Report } from "../extend/interpreter.js";
import type { LuaEngine, ProgramOptions } from "./types.js";

/** A variable, so that bundlers leave the file out. */
const LUA_MODULE = ["./lua", "js"].join(".");

/** Undefined where the file is not beside the library, as after bundling. */
export async function luaEngine({ lua }: ProgramOptions): Promise<LuaEngine | undefined> {
  try {
    return lua ?? (await import(/* @vite-ignore */ /* webpackIgnore: true */ LUA_MODULE)).lua;
  } catch {
    return undefined;
  }
}

/**
 * Wakes the worker, which waits on the board's first cell for the report's size. A report that does not fit is
 * returned, and the worker asks for it again.
 */
export function sendReport(board: SharedArrayBuffer, report: Report): Report | undefined {
  const bytes = new TextEncoder().encode(JSON.stringify(report));
  const [size, room] = [new Int32Array(board, 0, 1), new Uint8Array(board, 4)];
  if (bytes.length <= room.length) room.set(bytes);
  Atomics.store(size, 0, bytes.length);
  Atomics.notify(size, 0);
  return bytes.length <= room.length ? undefined : report;
}
