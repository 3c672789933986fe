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
  ["check", () => import("./check.js")],
  ["explain", () => import("./explain.js")],
  ["equiv", () => import("./equiv.js")],
  ["abstract", () => import("./abstract.js")],
  ["inspect", () => import("./inspect.js")],
  ["trace", () => import("./trace.js")],
  ["mc", () => import("./mc.js")],
]);

/** Any other first word belongs to the solving command. */
export function commandFor(word: string): Promise<Command> {
  return SUBCOMMANDS.get(word)?.() ?? import("./solve.js");
}
