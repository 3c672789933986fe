import { inputError } from "../base/errors.js";

export const MOST_RUNS = 1_000_000;

export function tooManyRuns(): Error {
  return inputError("too-large", "this makes more than a million runs", "narrow the ranges, or split the batch");
}

/** Commas inside parentheses or strings belong to a term. */
function listedValues(list: string): string[] {
  const values = [""];
  let depth = 0;
  for (const [token] of list.matchAll(/"(?:[^"\\]|\\.)*"|./gs)) {
    depth += Number(token === "(") - Number(token === ")");
    if (token === "," && depth === 0) values.push("");
    else values[values.length - 1] += token;
  }
  return values.map((value) => value.trim());
}

function rangeValues(value: string): string[] {
  const range = /^(-?\d+)\s*\.\.\s*(-?\d+)$/.exec(value);
  if (!range) return [value];
  const [first, last] = [Number(range[1]), Number(range[2])];
  if (first > last) throw inputError("invalid-option", `the range ${value} is empty`, `write ${last}..${first}`);
  if (last - first >= MOST_RUNS) throw tooManyRuns();
  return Array.from({ length: last - first + 1 }, (_, i) => String(first + i));
}

/** The values of a list such as `8,10..12`, each once. */
export const sweptValues = (list: string): string[] => [...new Set(listedValues(list).flatMap(rangeValues))];

/** Every combination of values that definitions such as `n=8,10` and `k=1..3` give. */
export function sweep(definitions: readonly string[]): Record<string, string>[] {
  let combinations: Record<string, string>[] = [{}];
  for (const definition of definitions) {
    const [, name, list] = /^\s*([\w']+)\s*=(.*)$/s.exec(definition) ?? [];
    const values = name === undefined ? [""] : sweptValues(list);
    if (values.includes(""))
      throw inputError("invalid-option", `'${definition}' is no value for --const`, "write n=8, n=8,10,12 or n=8..12");
    if (Object.hasOwn(combinations[0], name)) {
      throw inputError(
        "invalid-option",
        `the constant ${name} is given twice`,
        `list its values once, as in ${name}=8,10`,
      );
    }
    if (combinations.length * values.length > MOST_RUNS) throw tooManyRuns();
    combinations = combinations.flatMap((others) => values.map((value) => ({ ...others, [name]: value })));
  }
  return combinations;
}
