import { spawn } from "node:child_process";
import { appendFileSync, existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import type { Control } from "../base/control.js";
import { inputError } from "../base/errors.js";
import { killGroup } from "./kill-group.js";

export interface InputFile {
  name: string;
  lines: Iterable<string>;
}

export interface Ending {
  code: number | null;
  signal: string | null;
  /** The end of its standard error. */
  errorText: string;
  /** What it wrote to the result file. */
  resultText?: string;
}

const CHUNK = 1 << 20;
const POLL_MS = 50;
const KEPT_ERROR_TEXT = 4096;

function inTemporaryFolder<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw inputError(
      "unwritable-file",
      `cannot write the external solver's input in ${tmpdir()} (${code})`,
      "set TMPDIR to a writable folder with free space",
    );
  }
}

async function writeLines(path: string, lines: Iterable<string>, control: Control): Promise<void> {
  let chunk = "";
  const flush = (): Promise<void> => {
    inTemporaryFolder(() => appendFileSync(path, chunk));
    chunk = "";
    return control.pause();
  };
  for (const line of lines) if ((chunk += line).length >= CHUNK) await flush();
  await flush();
}

function cannotStart(program: string, { code }: NodeJS.ErrnoException): Error {
  const cause = code === "ENOENT" ? "there is no such program" : code === "EACCES" ? "it is not executable" : code;
  return inputError(
    "solver-failed",
    `cannot start the external solver '${program}': ${cause}`,
    "begin --external-solver with the path of a program, or the name of one on the PATH",
  );
}

async function run(command: string[], onLine: (line: string) => boolean, control: Control): Promise<Ending> {
  let child;
  try {
    child = spawn(command[0], command.slice(1), { stdio: ["ignore", "pipe", "pipe"], detached: true });
  } catch (error) {
    throw cannotStart(command[0], error as NodeJS.ErrnoException);
  }
  const stop = (): void => killGroup(child);
  let errorText = "";
  let failure: unknown;
  const fail = (error: unknown): void => ((failure ??= error), stop());
  child.on("error", (error) => fail(cannotStart(command[0], error)));
  // What it left running would hold the pipes open.
  child.on("exit", stop);
  child.stderr.on("data", (data) => (errorText = (errorText + data).slice(-KEPT_ERROR_TEXT)));
  createInterface({ input: child.stdout }).on("line", (line) => onLine(line) || child.stdout.destroyed || hangUp());
  const hangUp = (): void => (child.stdout.destroy(), child.stderr.destroy(), stop());
  const poll = (): Promise<void> =>
    control.pause(() => `waiting for ${command[0]}`).catch((error) => (fail(error), hangUp()));
  const timer = setInterval(poll, POLL_MS);
  process.once("exit", stop);
  await new Promise((resolve) => child.on("close", resolve));
  process.off("exit", stop);
  clearInterval(timer);
  if (failure) throw failure;
  return { code: child.exitCode, signal: child.signalCode, errorText };
}

/**
 * Runs a command, without a shell, with a temporary file as its last argument. `onLine` gets its output, and ends it
 * by returning false. However the call ends, the process and the file are gone. `namesResultFile` adds a
 * further argument, a file for the command to write.
 */
export async function runOnFile(
  command: readonly string[],
  input: InputFile,
  onLine: (line: string) => boolean,
  control: Control,
  namesResultFile = false,
): Promise<Ending> {
  const folder = inTemporaryFolder(() => mkdtempSync(join(tmpdir(), "wasmodels-")));
  const remove = (): void => rmSync(folder, { recursive: true, force: true });
  process.once("exit", remove);
  try {
    const path = join(folder, input.name);
    await writeLines(path, input.lines, control);
    const result = join(folder, "result");
    const ending = await run([...command, path, ...(namesResultFile ? [result] : [])], onLine, control);
    return existsSync(result) ? { ...ending, resultText: readFileSync(result, "utf8") } : ending;
  } finally {
    process.off("exit", remove);
    remove();
  }
}
