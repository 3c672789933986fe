import type { Help } from "../output/help.js";

export interface Command {
  HELP: Help;
  /** Returns the exit code. */
  run(args: string[]): Promise<number>;
}

/** Each is loaded only when it is asked for, which keeps the start fast. */
export const SUBCOMMANDS = new Map<string, () => Promise<Command>>([
  ["ground", () => import("./ground.js")],
  ["translate", () => import("./translate.js")],
  ["batch", () => import("./batch.js")],
  ["compare", () => import("./compare.js")],
  ["check", () => import("./analyses/check.js")],
  ["explain", () => import("./analyses/explain.js")],
  ["equiv", () => import("./analyses/equiv.js")],
  ["abstract", () => import("./analyses/abstract.js")],
  ["inspect", () => import("./analyses/inspect.js")],
  ["trace", () => import("./analyses/trace.js")],
  ["mc", () => import("./analyses/mc.js")],
]);

/** Any other first word belongs to the solving command. */
export function commandFor(word: string): Promise<Command> {
  return SUBCOMMANDS.get(word)?.() ?? import("./solve.js");
}
