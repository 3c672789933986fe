import { UNLIMITED } from "../../src/base/control.js";
import { formatDiagnostic } from "../../src/base/diagnostics.js";
import { InputError } from "../../src/base/errors.js";
import { Checker } from "../../src/nets/checker.js";
import { parseFormula } from "../../src/nets/formula.js";
import type { Firing, Net } from "../../src/nets/net.js";
import type { Question } from "../../src/nets/question.js";
import { DEFAULT_SETTINGS } from "../../src/solve/settings.js";

/** From "a b", the marked places, and transitions such as "a b > c c". `more` are further places. */
export function netOf(marked: string, transitions: Record<string, string>, more = ""): Net {
  const words = (text: string) => text.match(/[^\s>]+/g) ?? [];
  const names = [...new Set(words([more, marked, ...Object.values(transitions)].join(" ")))];
  const count = (name: string, text: string) => words(text).filter((word) => word === name).length;
  const arcs = (text: string) => new Map(words(text).map((name) => [names.indexOf(name), count(name, text)]));
  const position = () => ({ file: "net", line: 1, column: 1 });
  return {
    places: names.map((name) => ({ name, label: undefined, tokens: count(name, marked), position })),
    transitions: Object.entries(transitions).map(([name, text]) => {
      const [takes, gives] = text.split(">").map(arcs);
      return { name, label: undefined, takes, gives };
    }),
  };
}

export function ask(net: Net, kind: "deadlock" | "reach" | "ltl", text = "", firing: Firing = "step"): Question {
  if (kind === "deadlock") return { net, firing, property: { kind } };
  return { net, firing, property: { kind, formula: parseFormula({ name: "f", text }, net.places, kind === "ltl") } };
}

export const search = (question: Question, bound: number) =>
  new Checker(question, DEFAULT_SETTINGS).search(bound, UNLIMITED);

/** The error that the work must end in, as it is printed. */
export async function refusal(work: () => unknown): Promise<string> {
  try {
    await work();
  } catch (error) {
    if (error instanceof InputError) return error.diagnostics.map(formatDiagnostic).join("");
    throw error;
  }
  throw new Error("nothing was refused");
}
