import { addressSpaceFlags } from "../platform/address-space.js";
import { onStopSignal } from "../platform/signals.js";

/** The process that has started this one in its place, if any. */
export const RESTARTED_BY = Number(process.env.WASMODELS_RESTARTED_BY) === process.ppid ? process.ppid : undefined;

/** Standard input, output and error, and the pipes that a shell's `<(...)` names in the arguments. */
function descriptors(): (number | "ignore")[] {
  const named = process.argv
    .flatMap((word) => /\/(?:dev|proc\/self)\/fd\/(\d{1,3})$/.exec(word)?.[1] ?? [])
    .map(Number);
  return Array.from({ length: Math.max(2, ...named) + 1 }, (_, i) => (i <= 2 || named.includes(i) ? i : "ignore"));
}

/** Node takes some flags only as it starts. If it lacks one, this runs the command again, and gives its exit code. */
export function restartIfNeeded(): Promise<number> | undefined {
  const lacking = addressSpaceFlags().filter((flag) => !process.execArgv.includes(flag));
  if (lacking.length === 0) return undefined;
  const args = [...lacking, ...process.execArgv, ...process.argv.slice(1)];
  const env = { ...process.env, WASMODELS_RESTARTED_BY: String(process.pid) };
  // All mean the same, and this one opens no debugger in a Node that is still starting.
  const stopListening = onStopSignal(() => child.kill("SIGTERM"));
  const child = process
    .getBuiltinModule("node:child_process")
    .spawn(process.execPath, args, { env, stdio: descriptors() });
  return new Promise((resolve, reject) => {
    child.on("error", reject).on("exit", (code, signal) => {
      stopListening();
      if (signal) process.kill(process.pid, signal);
      resolve(code ?? 1);
    });
  });
}
