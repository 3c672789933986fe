import { choice, flag, hidden, integer, single } from "./options.js";

/** Which answers to print, as clasp numbers it. */
export enum Printed {
  All,
  Last,
  None,
}

export interface Quiet {
  atoms: Printed;
  costs: Printed;
}

function quietLevels(text: string): Quiet | undefined {
  const [atoms, costs = atoms] = text.split(",").map(Number);
  return /^[012](,[012]){0,2}$/.test(text) ? { atoms, costs } : undefined;
}

const ESCAPES: Record<string, string> = { "\\n": "\n", "\\t": "\t", "\\v": "\v", "\\\\": "\\" };

/** The texts before and after the atom. */
function atomFormat(text: string): [string, string] | undefined {
  const match = /^((?:[^%\n]|%%)*)%[0s]((?:[^%\n]|%%)*)$/.exec(text);
  return match ? [match[1].replaceAll("%%", "%"), match[2].replaceAll("%%", "%")] : undefined;
}

export const OUTPUT_OPTIONS = {
  quiet: single(
    "print all (0), the last (1) or no (2) answers, and costs",
    "0, 1 or 2, or one for answers and one for costs, as in 2,1",
    quietLevels,
    undefined,
    { short: "q", implicit: "2", placeholder: "LEVEL" },
  ),
  verbose: integer("0 prints only the answers and the result", [0, 1], 1, { short: "V", implicit: "1" }),
  outf: choice("text, the competition's layout, JSON, or nothing", ["0", "1", "2", "3"], "0"),
  "output-style": choice(
    "whose layout to use; sat has the s, o and v lines of SAT solvers (default clasp)",
    ["clasp", "smodels", "sat"],
    "clasp",
  ),
  "out-atomf": single(
    "print each atom in place of %0",
    "a text with one %0, as in 'holds(%0).'",
    atomFormat,
    undefined,
    {
      placeholder: "TEXT",
      hidden: true,
    },
  ),
  "out-ifs": single(
    "print this between atoms",
    "one character, or \\n, \\t or \\v",
    (text) => (text.length === 1 ? text : text.startsWith("\\") ? ESCAPES[text] : undefined),
    undefined,
    { placeholder: "CHARACTER", hidden: true },
  ),
  stats: integer("print sizes, counts and times for each stage", [0, 2], 0, {
    short: "s",
    implicit: "1",
    placeholder: "",
  }),
  "exit-codes": choice("posix exits with 0 where clasp has 10, 20 or 30", ["clasp", "posix"], "clasp"),
  "well-founded": flag("print the well-founded model and stop"),
  version: flag("print the version", { short: "v" }),
  help: integer("2 also lists the rarer options", [1, 3], undefined, { short: "h", implicit: "1" }),
};

export const WRITING_OPTIONS = {
  "keep-facts": flag("leave facts in the bodies of ground rules"),
  "reify-sccs": flag("with --output=reify, add the positive cycles"),
  "reify-steps": flag("with --output=reify, add the number of the step"),
};

export const GROUND_FORMATS = ["smodels", "aspif", "intermediate", "text", "reify"] as const;

/** With these, the solving command does the work of clingo's other modes. */
export const MODE_OPTIONS = hidden({
  mode: choice("gringo only grounds, and clasp only solves", ["clingo", "gringo", "clasp"], "clingo"),
  output: choice("write the ground program instead of solving", GROUND_FORMATS, undefined, { short: "o" }),
  text: flag("the same as --output=text"),
  ...WRITING_OPTIONS,
  "fast-exit": flag("exit without freeing memory, as every run does"),
});
