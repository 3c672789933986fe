import type { Help } from "./help.js";

export interface Command {
  HELP: Help;
  /** Returns the exit code. */
  run(args: string[]): Promise<number>;
}

/** Each is loaded only when it is asked for, which keeps the start fast. */
export const SUBCOMMANDS = new Map<string, () => Promise<Command>>([
  ["ground", () => import("./ground-command.js")],
  ["translate", () => import("./translate-command.js")],
  ["batch", () => import("./batch-command.js")],
  ["compare", () => import("./compare-command.js")],
  ["check", () => import("./check-command.js")],
  ["explain", () => import("./explain-command.js")],
  ["equiv", () => import("./equiv-command.js")],
]);

/** Any other first word belongs to the solving command. */
export function commandFor(word: string): Promise<Command> {
  return SUBCOMMANDS.get(word)?.() ?? import("./solve-command.js");
}
