import { dotLines, svgLines } from "../../../analyse/explain/drawing.js";
import { explainProgram } from "../../../analyse/explain/explain.js";
import type { Finding } from "../../../analyse/results.js";
import { subjectAt } from "../../../analyse/subject.js";
import { conflictLines, derivationLines, flawLines } from "../../../analyse/wording.js";
import { inputError } from "../../../base/errors.js";
import {
  ALL_OPTION,
  ANSWER_OPTIONS,
  FORMAT_OPTION,
  givenAnswer,
  printJson,
  printLines,
  refuseAllWith,
  STEP_OPTION,
} from "./shared.js";
import { EXIT } from "../../output/exit-codes.js";
import { printHelp, type Help } from "../../output/help.js";
import { INPUT_OPTIONS, readProgram } from "../../options/input.js";
import { LIMIT_OPTIONS, processControl } from "../../options/limits.js";
import { choice, parseArguments, text, wantsHelp } from "../../options/options.js";
import { stdout } from "../../output/stdout.js";

const OWN_OPTIONS = {
  atom: text("say why this atom is true or false", { placeholder: "ATOM" }),
  ...ANSWER_OPTIONS,
  hidden: text("the hidden atoms that it chooses (default: the cheapest)", { placeholder: "ATOMS" }),
  ...STEP_OPTION,
  ...ALL_OPTION,
  output: choice("an indented tree (default), JSON, or a graph", ["tree", "json", "dot", "svg"], undefined),
  ...FORMAT_OPTION,
};

export const HELP: Help = {
  usage:
    "wasmodels explain [FILE...] [--atom ATOM]\n\nShows why an atom is true or false in an answer set, or why there is no answer set.",
  groups: { Explanation: OWN_OPTIONS, Input: INPUT_OPTIONS, Limits: LIMIT_OPTIONS },
  examples: [
    ["wasmodels explain plan.lp", "find a minimal conflict"],
    ["wasmodels explain plan.lp --atom 'move(a,1)'", "explain an atom"],
    ["wasmodels explain plan.lp --atom goal --output=svg", "draw its derivation"],
  ],
};

function linesOf(finding: Finding, isFull: boolean): string[] {
  if (finding.kind === "derivation") return derivationLines(finding, isFull);
  if (finding.kind === "conflict") return conflictLines(finding, isFull);
  if (finding.kind === "flaws") return flawLines(finding.flaws);
  return [
    "There is an answer set, so no conflict. --atom ATOM explains an atom of it:",
    `  ${finding.answer.join(" ") || "(no atoms)"}`,
    ...(finding.undefined?.length ? [`  Undefined: ${finding.undefined.join(" ")}`] : []),
  ];
}

export async function run(args: string[]): Promise<number> {
  if (wantsHelp(args)) return printHelp(HELP).then(() => 0);
  const { options, operands } = parseArguments(args, { ...OWN_OPTIONS, ...INPUT_OPTIONS, ...LIMIT_OPTIONS });
  const { atom, hidden, output = options.outf === "2" ? "json" : "tree" } = options;
  const draw = output === "dot" ? dotLines : output === "svg" ? svgLines : undefined;
  if (options.outf === "2" && output !== "json")
    throw inputError("incompatible", `--outf=2 and --output=${output} cannot go together`, "leave one of them out");
  if (draw && atom === undefined)
    throw inputError("incompatible", `--output=${output} draws the derivation of an atom`, "add --atom");
  refuseAllWith(options.all, output !== "tree" && `--output=${output}`);
  const control = processControl(options);
  const answer = await givenAnswer(options, operands, control);
  if (hidden !== undefined && !answer)
    throw inputError("incompatible", "--hidden has no effect without an answer", "add --answer");
  const finding = await explainProgram(
    await subjectAt(await readProgram(operands, { ...options, work: "explain" }, control), options.step, control),
    { atom, ...answer, hidden },
    control,
  );
  if (output === "json") printJson(finding);
  else if (!draw) printLines(linesOf(finding, options.all));
  else if (finding.kind === "derivation") stdout.write(`${draw(finding).join("\n")}\n`);
  else
    throw inputError(
      "no-answer-set",
      `there is no ${answer === undefined ? "" : "such "}answer set to draw a derivation in`,
      "leave --output out to see why",
    );
  return finding.kind === "flaws" || (finding.kind === "conflict" && atom !== undefined) ? EXIT.negativeVerdict : 0;
}
