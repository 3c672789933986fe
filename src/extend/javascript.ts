import type { Interpreter, Report } from "./interpreter.js";
import { termText, type Term } from "./terms.js";

/** The functions that a program may call, by name. A list of terms stands for a pool. */
export type Functions = Readonly<Record<string, (...args: never[]) => Term | readonly Term[]>>;

export function callFunction(functions: Functions, name: string, args: Term[]): Report {
  const callee = Object.hasOwn(functions, name) ? functions[name] : undefined;
  if (typeof callee !== "function") return ["done"];
  try {
    const result: unknown = callee.apply(functions, args as never[]);
    if (result instanceof Promise) {
      result.catch(() => undefined);
      return ["failed", "it gives a promise, but grounding cannot wait"];
    }
    const terms = [result].flat() as Term[];
    for (const term of terms) termText(term);
    return ["done", terms];
  } catch (error) {
    return ["failed", error instanceof Error ? error.message : String(error)];
  }
}

/** A language that has only functions. */
export function functionsOnly(call: (name: string, args: Term[]) => Report): Interpreter {
  return { obey: (order) => (order[0] === "call" ? call(order[1], order[2]) : ["done"]) };
}
