/** Reads what a request names. */
import { inputError } from "../../base/errors.js";
import { nearest } from "../../base/spelling.js";
import type { Runtime } from "../../ground/runtime.js";
import type { Functor, Value } from "../../syntax/values/values.js";
import { termsIn } from "../subject.js";

const RANGE = /"(?:[^"\\]|\\.)*"|(-?\d+)\s*\.\.\s*(-?\d+)/g;
const LONGEST_RANGE = 1_000_000;

/** The source of a pattern for `name/arity`. */
export const SIGNATURE = "-?[_a-z][\\w']*/\\d+";

/** Finds `name/arity` among the predicates. */
export function predicateNamed(
  written: string,
  { values }: Runtime,
  predicates: readonly { functor: Functor; arity: number }[],
): [functor: Functor, arity: number] {
  const names = predicates.map(({ functor, arity }) => `${values.nameOf(functor)}/${arity}`);
  const found = predicates[names.indexOf(written)];
  if (found) return [found.functor, found.arity];
  const near = names.find((name) => name.split("/")[0] === written.split("/")[0]) ?? nearest(written, names);
  throw inputError(
    "unknown-name",
    `the program has no predicate ${written}`,
    near ? `did you mean ${near}?` : "write name/arity",
  );
}

/** Terms and ranges such as `4..9`, each term once. */
export function termsNamed(list: string, ordinary: Runtime): Value[] {
  const spelled = list.replace(RANGE, (word, low?: string, high?: string) => {
    if (low === undefined) return word;
    const length = Number(high) - Number(low) + 1;
    if (length >= LONGEST_RANGE)
      throw inputError("too-large", `the range ${word} is too long`, "a sort alone makes one cluster");
    return Array.from({ length }, (_, i) => Number(low) + i).join();
  });
  return [...new Set(termsIn(spelled, ordinary))];
}
