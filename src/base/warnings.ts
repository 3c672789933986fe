/** What the words of -W mean. */
import { WARNING_CODES, type Code } from "./codes.js";
import { InputError, type Diagnostic } from "./errors.js";

/** clingo's kinds. The first three are codes too, nothing is a "global-variable", and all else is "other". */
const KINDS = ["atom-undefined", "operation-undefined", "file-included", "global-variable", "other"] as const;
export type WarningKind = (typeof KINDS)[number];

const KIND_OF: Partial<Record<Code, WarningKind>> = {
  "include-shadowed": "file-included",
  "signature-undefined": "atom-undefined",
};

/** lparse's classes of warnings can only be switched on, and they all are. */
const LPARSE_CLASSES = ["arity", "extended", "library", "similar", "unsat", "domain", "weight", "syntax", "typo"];

export const WARNING_WORDS = [
  "all",
  "none",
  "error",
  ...[...new Set([...KINDS, ...WARNING_CODES])].flatMap((name) => [name, `no-${name}`]),
  ...LPARSE_CLASSES,
];

export function kindOf(code: Code): WarningKind {
  return KIND_OF[code] ?? KINDS.find((kind) => kind === code) ?? "other";
}

/** `words` are the values of -W, in order. */
export function isWanted(code: Code, words: readonly string[]): boolean {
  const names: string[] = ["all", "error", code, kindOf(code)];
  const last = words.findLast((word) => word === "none" || names.includes(word.replace(/^no-/, "")));
  return last !== "none" && !last?.startsWith("no-");
}

/** Prints the warnings that the words of -W want, or throws them as errors. */
export function heeding(words: readonly string[], print: (warning: Diagnostic) => void): (warning: Diagnostic) => void {
  return (warning) => {
    if (!isWanted(warning.code, words)) return;
    if (words.includes("error")) throw new InputError([{ ...warning, severity: "error" }]);
    print(warning);
  };
}
