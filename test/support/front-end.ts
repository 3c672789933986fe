import { worded } from "../../src/base/advice.js";
import { InputError, type Diagnostic } from "../../src/base/errors.js";
import { load } from "./ground.js";
import { solveLoaded } from "./solve.js";

/** Each answer set as one text, sorted. With objectives, its non-zero costs follow. */
export async function answersOf(loaded) {
  const { answers } = await solveLoaded(loaded, { answers: 0, optMode: "enum" });
  const priorities = [...loaded.program.objectives.keys()].sort((a, b) => b - a);
  return answers
    .map(({ atoms, costs = [] }) => [
      ...new Set(atoms),
      ...costs.flatMap((cost, i) => (cost ? `$${cost}@${priorities[i]}` : [])),
    ])
    .map((words) => words.join(" "))
    .sort();
}

export const answers = (text: string, options = {}) => answersOf(load(text, options));

const brief = ({ place, message, hint }: Diagnostic) =>
  `${place ? `${place.line}:${place.column} ` : ""}${message} | ${worded(hint)}`;

/** Each as "line:column message | hint". */
export function errorsOf(text: string | Uint8Array, options = {}, host = {}): string[] {
  try {
    load(text, options, host);
    return [];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return error.diagnostics.map(brief);
  }
}

export function warningsOf(text: string, options = {}, host = {}): string[] {
  const warnings: string[] = [];
  load(text, options, { ...host, warn: (warning) => warnings.push(brief(warning)) });
  return warnings;
}

/** What a writer writes, and its warnings. */
export function written(write: (destination) => void) {
  const chunks: Buffer[] = [];
  const warnings: string[] = [];
  write({ write: (bytes) => chunks.push(Buffer.from(bytes)), warn: (message) => warnings.push(message) });
  return { text: Buffer.concat(chunks).toString(), warnings };
}
