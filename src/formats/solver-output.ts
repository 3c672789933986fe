import { inputError } from "../base/errors.js";
import type { Source } from "../syntax/source.js";

const VERDICT = /^(SATISFIABLE|UNSATISFIABLE|OPTIMUM FOUND|UNKNOWN|INCONSISTENT|True|False)\s*$/m;

function witnesses({ name, text }: Source): string[] {
  try {
    const { Call: calls } = JSON.parse(text) as { Call: { Witnesses?: { Value?: string[] }[] }[] };
    return calls.flatMap(({ Witnesses = [] }) => Witnesses.flatMap(({ Value }) => Value?.join(" ") ?? []));
  } catch {
    throw inputError(
      "solver-failed",
      `${name} is not a solver's JSON output`,
      "it may be cut short; write it again with --outf=2",
    );
  }
}

/** The answer sets that clasp, smodels or a competition's solver has printed. Any other text is taken as one. */
export function answersIn(source: Source): string[] {
  const { text } = source;
  if (/^\s*\{\s*"\w+"\s*:/.test(text)) return witnesses(source);
  const marked = [...text.matchAll(/^(?:Answer: \d+.*\n(?:Stable Model:)?|ANSWER\n)(.*)/gm)].map(([, atoms]) => atoms);
  const verdict = VERDICT.exec(text);
  if (marked.length > 0 || (verdict && /^(Solving\.\.\.|smodels|Duration)/m.test(text))) return marked;
  if (!verdict) return [text.replace(/^\s*%.*/gm, "")];
  const lines = text.slice(0, verdict.index).split("\n").slice(0, -1);
  return lines.filter((line) => !line.startsWith("Optimization:"));
}
