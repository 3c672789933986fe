import { spawn } from "node:child_process";
import { accessSync, constants, statSync } from "node:fs";
import { delimiter, isAbsolute, join } from "node:path";
import { killGroup } from "../../platform/kill-group.js";
import { readClaspOutput } from "./clasp-output.js";
import type { Job } from "../plan.js";
import { treeMegabytes } from "./process-memory.js";
import { bareOutcome, seeksOptimum, type Outcome, type Status } from "../results/results.js";

/** The options that define the task, which wasmodels and clingo spell alike. */
export const TASK_OPTION = /^--(models|const|seed|project|enum-mode|opt-mode|opt-stop|heuristic|dom-mod|solve-limit)=/;

/** Enough for the summary, however many answer sets come before it. */
const KEPT_OUTPUT = 1 << 16;
const POLL_MS = 10;
/** The time in which a solver that has been asked to stop may print its best answer. */
export const GRACE_SECONDS = 1;
/** The statuses that clasp's exit codes force. Null leaves it to the output. */
const EXITS: Record<number, Status | null> = {
  0: null,
  1: "unknown",
  10: null,
  11: "unknown",
  20: null,
  30: null,
  33: "memout",
};

export function isInstalled(program: string): boolean {
  const folders = program.includes("/") ? [""] : (process.env.PATH ?? "").split(delimiter);
  return folders.some((folder) => {
    try {
      accessSync(join(folder, program), constants.X_OK);
      return statSync(join(folder, program)).isFile();
    } catch {
      return false;
    }
  });
}

function argumentsOf({ command, options, files }: Job): string[] {
  return [
    ...(command ?? []),
    ...options.filter((option) => TASK_OPTION.test(option)),
    // A name that begins with a hyphen or a digit would be taken for an option or a number of answer sets.
    ...files.map((file) => (isAbsolute(file) ? file : `./${file}`)),
  ];
}

/** Runs a solver that speaks clasp's protocol, without a shell. Nothing that it starts outlives the run. */
export async function runOutsideSolver(job: Job, clock: { seconds: number }): Promise<Outcome> {
  const [program, ...args] = argumentsOf(job);
  // The solver may be done by the time that `spawn` returns.
  const start = clock.seconds;
  const child = spawn(program, args, { stdio: ["ignore", "pipe", "pipe"], detached: true });
  const elapsed = (): number => clock.seconds - start;
  const stop = (): void => killGroup(child);
  const tail = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"] as const) {
    child[stream].setEncoding("utf8").on("data", (data) => (tail[stream] = (tail[stream] + data).slice(-KEPT_OUTPUT)));
  }
  const seen: { peak: number; seconds?: number; exceeded?: "timeout" | "memout" } = { peak: 0 };
  const deadline = job.limits.seconds || Infinity;
  const watch = setInterval(() => {
    if (child.pid) seen.peak = Math.max(seen.peak, treeMegabytes(child.pid, "VmHWM"));
    if (seen.peak > (job.limits.megabytes || Infinity)) seen.exceeded ??= "memout";
    if (seen.exceeded === "memout" || elapsed() > deadline + GRACE_SECONDS) stop();
    else if (!seen.exceeded && elapsed() > deadline) {
      seen.exceeded = "timeout";
      killGroup(child, "SIGTERM");
    }
  }, POLL_MS);
  child.on("error", (error) => (tail.stderr = error.message));
  child.on("exit", () => {
    seen.seconds = elapsed();
    clearInterval(watch);
    stop();
  });
  process.once("exit", stop);
  await new Promise((resolve) => child.on("close", resolve));
  process.off("exit", stop);
  clearInterval(watch);

  const seconds = seen.seconds ?? elapsed();
  const reported = readClaspOutput(tail.stdout, seconds, !seeksOptimum(job));
  const outcome = { ...(reported ?? bareOutcome("unknown", seconds)), peakMegabytes: seen.peak || null };
  const forced = EXITS[child.exitCode ?? -1];
  if (seen.exceeded || forced === "memout") return { ...outcome, status: seen.exceeded ?? "memout" };
  if (reported && forced !== undefined) return { ...outcome, status: forced ?? outcome.status };
  const ending = child.signalCode ? `was ended by ${child.signalCode}` : `exited with code ${child.exitCode}`;
  const said = tail.stderr.trim().slice(0, 1000) || "it printed no result in clasp's text or JSON layout";
  return { ...outcome, status: child.signalCode ? "crash" : "error", message: `${program} ${ending}: ${said}` };
}
