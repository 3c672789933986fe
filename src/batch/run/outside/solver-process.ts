import { spawn } from "node:child_process";
import { closeSync, openSync } from "node:fs";
import { killGroup } from "../../../platform/kill-group.js";
import type { Limits } from "../../plan.js";
import { bareOutcome, ending, type Ending, type Outcome, type Status } from "../../results/results.js";
import { canWatchProcesses, ChildrenCpu, megabytesOf, treeOf } from "../process-tree.js";
import { isLate, onClock, type Times } from "../run-limits.js";
import type { Invocation } from "./command.js";
import { SolverLog } from "./solver-log.js";

const POLL_MS = 10;
/** Linux counts CPU time in hundredths of a second, so a 0 stands for anything less. */
const HALF_A_TICK = 0.005;
const KEPT_ERROR_TEXT = 1 << 16;
/** The time in which a solver that has been asked to stop may print its best answer. */
export const GRACE_SECONDS = 1;
/** The statuses that the exit codes of clasp and the competitions force. Null leaves it to the output. */
const EXITS: Record<number, Status | null> = {
  0: null,
  1: "unknown",
  10: null,
  11: "unknown",
  20: null,
  30: null,
  33: "memout",
};
/** A shell or the loader has not found a program or library, or a shell's child was killed outright. */
const SURROUNDINGS_EXITS = [126, 127, 128 + 9];
/** No program does this to itself; the kernel does when memory runs out, and so do schedulers and people. */
export const SURROUNDINGS_SIGNALS = ["SIGKILL", "SIGTERM", "SIGHUP", "SIGINT"];

export interface SolverRun {
  invocation: Invocation;
  limits: Limits;
  /** What the run has used before the solver starts. */
  spent: Times;
  isEnumeration: boolean;
  env?: NodeJS.ProcessEnv;
}

/** The paragraphs in which gringo warns. */
function warningsIn(errorText: string): string | null {
  const paragraphs = errorText.split("\n\n").filter((paragraph) => /^.*: (warning|info): /.test(paragraph));
  return paragraphs.join("\n").trim() || null;
}

/** Runs a solver without a shell. Nothing that it starts outlives the run. */
export async function runSolverProcess(
  { invocation: { program, args, stdin }, limits, spent, isEnumeration, env }: SolverRun,
  clock: { seconds: number },
): Promise<{ outcome: Outcome; version: string | undefined }> {
  const input = stdin === undefined ? "ignore" : openSync(stdin, "r");
  const cpu = new ChildrenCpu();
  // The solver may be done by the time that `spawn` returns.
  const start = clock.seconds;
  const child = spawn(program, args, { stdio: [input, "pipe", "pipe"], detached: true, env });
  if (input !== "ignore") closeSync(input);
  const seen: { peak: number; end?: Times; exceeded?: "timeout" | "memout"; since?: number; unstarted?: true } = {
    peak: 0,
  };
  const times = (): Times => {
    const wall = clock.seconds - start;
    return seen.end ?? { total: spent.total + wall, cpu: spent.cpu + (cpu.seconds || Math.min(wall, HALF_A_TICK)) };
  };
  const stop = (): void => killGroup(child);
  const log = new SolverLog(program, () => onClock(times(), limits));
  let errorText = "";
  child.stdout?.setEncoding("utf8").on("data", (text) => log.read(text));
  child.stderr?.setEncoding("utf8").on("data", (text) => (errorText = (errorText + text).slice(-KEPT_ERROR_TEXT)));
  const watch = setInterval(() => {
    const tree = child.pid ? treeOf(child.pid) : [];
    cpu.read(tree);
    seen.peak = Math.max(seen.peak, megabytesOf(tree, "VmHWM"));
    if (seen.peak > (limits.megabytes || Infinity)) seen.exceeded ??= "memout";
    if (seen.exceeded === "memout" || clock.seconds > (seen.since ?? Infinity) + GRACE_SECONDS) stop();
    else if (!seen.exceeded && isLate(times(), limits)) {
      [seen.exceeded, seen.since] = ["timeout", clock.seconds];
      killGroup(child, "SIGTERM");
    }
  }, POLL_MS);
  child.on("error", (error) => ([errorText, seen.unstarted] = [error.message, true]));
  child.on("exit", () => {
    cpu.read([]);
    seen.end = times();
    clearInterval(watch);
    stop();
  });
  process.once("exit", stop);
  await new Promise((resolve) => child.on("close", resolve));
  process.off("exit", stop);
  clearInterval(watch);

  const { total } = times();
  const { outcome, hasVerdict } = log.end(total - spent.total, isEnumeration);
  function endingOf(): Ending {
    const { exitCode, signalCode } = child;
    if (seen.unstarted) return ending("error", `${program} could not be started: ${errorText}`, "surroundings");
    const forced = EXITS[exitCode ?? -1];
    if (seen.exceeded || forced === "memout") return ending(seen.exceeded ?? "memout");
    if (hasVerdict && forced !== undefined) return ending(forced ?? outcome.status);
    const how = signalCode ? `was ended by ${signalCode}` : `exited with code ${exitCode}`;
    const said = errorText.trim().slice(0, 1000) || "it printed no result in a layout that wasmodels reads";
    const isOutside = signalCode ? SURROUNDINGS_SIGNALS.includes(signalCode) : SURROUNDINGS_EXITS.includes(exitCode!);
    return ending(signalCode ? "crash" : "error", `${program} ${how}: ${said}`, isOutside ? "surroundings" : "run");
  }
  return {
    version: log.version,
    outcome: {
      ...{ ...(seen.unstarted ? bareOutcome("error", total) : outcome), ...endingOf() },
      seconds: { ...outcome.seconds, total, cpu: canWatchProcesses() ? times().cpu : null },
      peakMegabytes: seen.peak || null,
      warnings: warningsIn(errorText),
    },
  };
}
