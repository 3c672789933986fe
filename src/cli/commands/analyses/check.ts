import { checkAnswer } from "../../../analyse/explain/check.js";
import { subjectAt } from "../../../analyse/subject.js";
import { verdictLines } from "../../../analyse/wording.js";
import { inputError } from "../../../base/errors.js";
import { ANSWER_OPTIONS, FORMAT_OPTION, givenAnswer, printJson, printLines, STEP_OPTION } from "./shared.js";
import { EXIT } from "../../output/exit-codes.js";
import { printHelp, type Help } from "../../output/help.js";
import { INPUT_OPTIONS, readProgram } from "../../options/input.js";
import { LIMIT_OPTIONS, processControl } from "../../options/limits.js";
import { parseArguments, wantsHelp } from "../../options/options.js";

const OWN_OPTIONS = { ...ANSWER_OPTIONS, ...STEP_OPTION, ...FORMAT_OPTION };

export const HELP: Help = {
  usage:
    "wasmodels check [FILE...] --answer ATOMS\n\nSays whether an answer set shows just these atoms, and if not, why not.",
  groups: { Check: OWN_OPTIONS, Input: INPUT_OPTIONS, Limits: LIMIT_OPTIONS },
  examples: [
    ["wasmodels check plan.lp --answer 'a b(1)'", "check a set of atoms"],
    ["clingo plan.lp | wasmodels check plan.lp --answer-file -", "check another solver"],
  ],
};

export async function run(args: string[]): Promise<number> {
  if (wantsHelp(args)) return printHelp(HELP).then(() => 0);
  const { options, operands } = parseArguments(args, { ...OWN_OPTIONS, ...INPUT_OPTIONS, ...LIMIT_OPTIONS });
  const control = processControl(options);
  const answer = await givenAnswer(options, operands, control);
  if (answer === undefined)
    throw inputError("invalid-option", "check needs an answer", "add --answer 'a b(1)' or --answer-file FILE");
  const verdict = await checkAnswer(
    await subjectAt(await readProgram(operands, { ...options, work: "check" }, control), options.step, control),
    answer,
    control,
  );
  if (options.outf === "2") printJson(verdict);
  else printLines(verdictLines(verdict));
  return verdict.isAnswerSet ? 0 : EXIT.negativeVerdict;
}
