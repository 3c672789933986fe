import { spawn } from "node:child_process";
import { fileURLToPath } from "node:url";

export const MAIN = fileURLToPath(new URL("../../../dist/cli/main.cjs", import.meta.url));

/** Starts the built command with a program on its standard input. */
export function start(args: string[], program: string, env = {}, cwd?: string) {
  const child = spawn(process.execPath, [MAIN, ...args], { cwd, env: { ...process.env, ...env } });
  const output = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"]) child[stream].on("data", (data) => (output[stream] += data));
  // A command that refuses its options does not read its input.
  child.stdin.on("error", () => undefined).end(program);
  const finished = new Promise<typeof output & { code: number | null }>((resolve) =>
    child.on("close", (code) => resolve({ ...output, code })),
  );
  return { child, output, finished };
}

export const wasmodels = (args: string[], program: string, env = {}) => start(args, program, env).finished;
