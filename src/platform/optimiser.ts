import { withV8Flag } from "./v8-flag.js";

/**
 * A compilation reads each of these once, so they may change while one runs. That is not so for all flags: V8 aborts
 * if `--max-inlined-bytecode-size` falls under it.
 */
const FLAGS = ["--max-inlined-bytecode-size-cumulative=250", "--no-turbo-loop-peeling"];
/** A later V8 may lack a flag, and would say so on standard error. */
const LAST_KNOWN_V8 = 13;

let isSet = false;

/** With its defaults, V8 takes longer to optimise the many loops before search than they take to run. */
export function optimiseLightly(): void {
  if (isSet || parseInt(process.versions.v8) > LAST_KNOWN_V8) return;
  isSet = true;
  const { setFlagsFromString } = process.getBuiltinModule("node:v8");
  for (const flag of FLAGS) setFlagsFromString(flag);
}

/** How many bytes of a WebAssembly function run before V8 optimises it. Later releases of Node wait longer by themselves. */
const BUDGETS = { node20: 1_800_000, ours: 50_000_000 };

/** Spares a short search the optimiser's work on code that is merely warm. */
export function compileWasm(bytes: Uint8Array<ArrayBuffer>): WebAssembly.Module {
  const compile = (): WebAssembly.Module => new WebAssembly.Module(bytes);
  if (!process.versions.node.startsWith("20.")) return compile();
  // The default comes back, since V8 refuses Node's saved bytecode while its flags differ.
  return withV8Flag("wasm-tiering-budget", BUDGETS.ours, BUDGETS.node20, compile);
}
