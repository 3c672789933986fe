import { InputError, Interrupted, isAllocationFailure, MemoryError, type Diagnostic } from "../base/errors.js";
import { commandFor, SUBCOMMANDS } from "./commands/table.js";
import { persona } from "./persona.js";
import { EXIT } from "./output/exit-codes.js";
import { clearProgress } from "./output/progress.js";
import { PipeClosed, stdout } from "./output/stdout.js";
import { restartIfNeeded } from "./restart.js";
import { stderr } from "./output/stderr.js";

/** launch.ts passes this to the bundle. */
declare const asClingo: boolean;

async function runCommand(args: string[]): Promise<number> {
  if (asClingo) return restartIfNeeded() ?? (await import("./clingo/command.js")).run(args);
  if (args[0] === "completion") return (await import("./commands/completion.js")).run(args.slice(1));
  // A batch solves in other processes, which it starts as they need.
  const restarted = args[0] === "batch" || args[0] === "compare" ? undefined : restartIfNeeded();
  if (restarted) return restarted;
  return (await commandFor(args[0])).run(args.slice(+SUBCOMMANDS.has(args[0])));
}

function complain(diagnostics: readonly Omit<Diagnostic, "severity">[], exitCode: number): number {
  clearProgress();
  for (const { code, message, hint, place, ...rest } of diagnostics) {
    stderr.write(persona.format({ severity: "error", code, message, hint, place, ...rest }));
  }
  return exitCode;
}

function reportFailure(error: unknown): number {
  if (error instanceof PipeClosed) return 0;
  if (error instanceof InputError) return complain(error.diagnostics, EXIT.badInput);
  if (error instanceof MemoryError) return complain([error], EXIT.outOfMemory);
  if (error instanceof Interrupted) {
    if (!["check", "explain", "equiv", "abstract", "inspect", "trace", "mc"].includes(process.argv[2]))
      return complain([error], EXIT.interrupted);
    return complain([{ code: "stopped", message: `no verdict: ${error.message}` }], EXIT.noVerdict);
  }
  const { message, syscall, stack } = error as NodeJS.ErrnoException;
  if (isAllocationFailure(error)) {
    return complain([{ code: "out-of-memory", message: "out of memory" }], EXIT.outOfMemory);
  }
  if (syscall === "write")
    return complain([{ code: "unwritable-file", message: `cannot write the output: ${message}` }], EXIT.cannotWrite);
  const hint = "this is a fault in wasmodels: please report it with the input; WASMODELS_TRACE=1 shows where it arose";
  return complain(
    [{ code: "internal", message: `internal error: ${process.env.WASMODELS_TRACE ? stack : message}`, hint }],
    EXIT.fault,
  );
}

async function main(): Promise<number> {
  try {
    return await runCommand(process.argv.slice(2));
  } finally {
    stdout.flush();
  }
}

// An open standard input or a worker must not keep a finished run alive.
void main()
  .catch(reportFailure)
  .then((exitCode) => process.exit(exitCode));
