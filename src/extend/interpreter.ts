/** The one interface between wasmodels and a language. All that crosses it can be written as JSON. */
import type { Code } from "../base/codes.js";
import type { Term } from "./terms.js";

export type Order =
  /** The code has blank lines before it, so that its lines count as the file's. */
  | ["run", code: string, file: string]
  /** Gives a list of terms, or nothing if there is no such function. */
  | ["call", name: string, args: Term[]]
  | ["defines", name: string]
  | ["main"]
  /** Replies to "wait". */
  | ["resume", reply: unknown]
  /** Gives the file and line of the request that is being served. */
  | ["where"]
  /** Hands a warning to the logger of a `Control`, with the name of its `MessageCode`. */
  | ["log", control: number, code: string, message: string];

/** What a script asks of wasmodels: an operation's name, and its arguments. */
export type Request = [operation: string, ...args: unknown[]];

export type Failure = ["failed", message: string, file?: string, line?: number];

export type Report =
  | ["done", result?: unknown]
  | Failure
  /** A request that needs search, which is asynchronous. */
  | ["wait", ...Request];

/** Serves any other request. It may give further orders meanwhile. What it throws ends the script, which cannot catch it. */
export type Serve = (request: Request) => unknown;

export interface Interpreter {
  obey(order: Order): Report;
  close?(): void;
}

/** A request is wrong or not supported. It is reported at the script's line. */
export class Misuse extends Error {
  constructor(
    message: string,
    readonly hint?: string,
    readonly code: Code = "script-failed",
  ) {
    super(message);
  }
}

export function unsupported(what: string): Misuse {
  return new Misuse(`${what} is not supported in scripts`, "docs/scripts.md lists what they can use", "unsupported");
}
