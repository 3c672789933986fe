import { decideEquivalence } from "../../../analyse/equivalence/equivalence.js";
import { NOTIONS } from "../../../analyse/results.js";
import { describeCounterexample } from "../../../analyse/wording.js";
import { inputError } from "../../../base/errors.js";
import { FORMAT_OPTION, printJson, printLines } from "./shared.js";
import { EXIT } from "../../output/exit-codes.js";
import { printHelp, type Help } from "../../output/help.js";
import { INPUT_OPTIONS, readProgram } from "../../options/input.js";
import { LIMIT_OPTIONS, processControl } from "../../options/limits.js";
import { choice, parseArguments, repeated, wantsHelp } from "../../options/options.js";

const OWN_OPTIONS = {
  notion: choice("what must be the same (default visible)", NOTIONS, "visible"),
  with: repeated("a file to add to both programs, such as an instance", { placeholder: "FILE" }),
  before: repeated("a file to read before each program, such as an instance with lparse's weight or const", {
    placeholder: "FILE",
  }),
  input: repeated("modular: a predicate whose atoms are inputs, besides the #external ones", {
    placeholder: "NAME/ARITY",
  }),
  "opt-mode": choice("compare costs too (default), or ignore them", ["opt", "ignore"], "opt"),
  ...FORMAT_OPTION,
};

export const HELP: Help = {
  usage:
    "wasmodels equiv A B [--with FILE]...\n\nProves that two programs have the same answer sets, or prints one that tells them apart.",
  groups: { Equivalence: OWN_OPTIONS, Input: INPUT_OPTIONS, Limits: LIMIT_OPTIONS },
  examples: [
    ["wasmodels equiv old.lp new.lp --with graph.lp", "on one instance"],
    ["wasmodels equiv old.lp new.lp --notion=modular --input edge/2", "on every graph"],
    ["wasmodels equiv old.lp new.lp --notion=strong", "within any larger program"],
  ],
};

export async function run(args: string[]): Promise<number> {
  if (wantsHelp(args)) return printHelp(HELP).then(() => 0);
  const { options, operands } = parseArguments(args, { ...OWN_OPTIONS, ...INPUT_OPTIONS, ...LIMIT_OPTIONS });
  if (operands.length !== 2)
    throw inputError(
      "invalid-option",
      `equiv takes two programs, not ${operands.length}`,
      "name files that both need with --with",
    );
  if ([...options.before, ...options.with].includes("-") || operands.every((path) => path === "-"))
    throw inputError("invalid-option", "standard input can be read only once", "name a file");
  const control = processControl(options);
  const [first, second] = operands;
  const read = (path: string): ReturnType<typeof readProgram> =>
    readProgram(
      [...options.before, path, ...options.with],
      { ...options, work: "equiv", setsExternals: options.notion === "modular" },
      control,
    );
  const request = { notion: options.notion, inputs: options.input, ignoresCosts: options["opt-mode"] === "ignore" };
  const result = await decideEquivalence([await read(first), await read(second)], request, control);
  const { equivalent, notion, counterexample, notes } = result;
  const details = counterexample ? describeCounterexample(counterexample, [first, second]) : [];
  if (options.outf === "2") printJson(result);
  else
    printLines([
      `${equivalent ? "Equivalent" : "Not equivalent"} (${notion})${result.vacuous ? ", but only vacuously" : ""}.`,
      ...details,
      ...notes.map((note) => `Note: ${note}.`),
    ]);
  return equivalent ? 0 : EXIT.negativeVerdict;
}
