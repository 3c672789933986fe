import { inputError } from "../base/errors.js";
import type { Source } from "../syntax/source.js";

const JSON_START = /^\s*\{\s*"\w+"\s*:/;
const VERDICT = /^(SATISFIABLE|UNSATISFIABLE|OPTIMUM FOUND|UNKNOWN|INCONSISTENT|True|False)\s*$/m;

/** The atom of a literal in a SAT solver's model, unless it is false or the closing 0. */
function trueVariable(literal: string): string[] {
  return /^(-|0$)/.test(literal) ? [] : [literal.replace(/^\d/, "x$&")];
}

/** A model ends with a 0, or with its run of `v` lines. */
function satModels(text: string): string[] {
  return [...text.matchAll(/^(?:v .*(?<! 0)\n(?=v ))*v\b.*/gm)].map(([lines]) =>
    (lines.replace(/^v/gm, "").match(/\S+/g) ?? []).flatMap(trueVariable).join(" "),
  );
}

function witnesses({ name, text }: Source, member: "Value" | "Undefined" = "Value"): string[] {
  try {
    const { Call: calls } = JSON.parse(text) as {
      Call: { Witnesses?: Partial<Record<typeof member, (string | number)[]>>[] }[];
    };
    return calls.flatMap(({ Witnesses = [] }) =>
      Witnesses.flatMap(({ [member]: Value }) =>
        Value
          ? Value.flatMap((value) => (typeof value === "number" ? trueVariable(String(value)) : value)).join(" ")
          : [],
      ),
    );
  } catch {
    throw inputError(
      "damaged-file",
      `${name} is not a solver's JSON output`,
      "it may be cut short; write it again with --outf=2",
    );
  }
}

/** The answer sets that clasp, smodels or a competition's solver has printed. Any other text is taken as one. */
export function answersIn(source: Source): string[] {
  const { text } = source;
  if (JSON_START.test(text)) return witnesses(source);
  if (/^s (SATISFIABLE|UNSATISFIABLE|OPTIMUM FOUND|UNKNOWN)\s*$/m.test(text)) return satModels(text);
  const marked = [...text.matchAll(/^(?:Answer: \d+.*\n(?:Stable Model:)?|ANSWER\n)(.*)/gm)].map(([, atoms]) => atoms);
  const verdict = VERDICT.exec(text);
  if (marked.length > 0 || (verdict && /^(Solving\.\.\.|smodels|Duration)/m.test(text))) return marked;
  if (!verdict) return [text.replace(/^\s*%.*/gm, "")];
  const lines = text.slice(0, verdict.index).split("\n").slice(0, -1);
  return lines.filter((line) => !/^(Optimization|Undefined|Degree \d+):/.test(line));
}

/** Of the last answer, if it is a partial model. */
export function lastUndefinedIn(source: Source): string | undefined {
  if (JSON_START.test(source.text)) return witnesses(source, "Undefined").at(-1);
  return [...source.text.matchAll(/^Undefined:(.*)/gm)].at(-1)?.[1];
}
