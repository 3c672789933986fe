/** What the commands that analyse a program share. */
import type { Given } from "../../../analyse/explain/claim.js";
import type { Control } from "../../../base/control.js";
import { inputError } from "../../../base/errors.js";
import { answersIn, lastUndefinedIn } from "../../../formats/solver-output.js";
import { printable } from "../../../base/diagnostics.js";
import { readSource } from "../../options/input.js";
import { choice, flag, integer, text, type OptionValues } from "../../options/options.js";

import { diagnosticsReport, printWarning } from "../../output/diagnostics.js";
import { stdout } from "../../output/stdout.js";

export const FORMAT_OPTION = { outf: choice("0 for text, 2 for JSON", ["0", "2"], "0") };

export const STEP_OPTION = {
  step: integer("the step of an incremental program (default: where solving stops)", [0, 2 ** 30], undefined),
};

export const ALL_OPTION = { all: flag("list in full what the text sums up") };

/** `other` is an option that prints no such text. */
export function refuseAllWith(all: boolean, other: string | false): void {
  if (all && other) throw inputError("incompatible", `--all has no effect with ${other}`, "leave one of them out");
}

export const ANSWER_OPTIONS = {
  answer: text("the shown atoms of an answer set, with spaces between them", { placeholder: "ATOMS" }),
  "answer-file": text("a file with them, or a solver's output; - is standard input", { placeholder: "FILE" }),
  "undefined-atoms": text("with --partial and --answer: its undefined atoms", { placeholder: "ATOMS" }),
};

export async function givenAnswer(
  options: OptionValues<typeof ANSWER_OPTIONS>,
  files: readonly string[],
  control: Control,
): Promise<Given | undefined> {
  const path = options["answer-file"];
  const open = options["undefined-atoms"];
  if (open !== undefined && options.answer === undefined)
    throw inputError(
      "incompatible",
      "--undefined-atoms has no effect without --answer",
      "add it; a solver's output has its own undefined atoms",
    );
  if (path === undefined) return options.answer === undefined ? undefined : { answer: options.answer, undefined: open };
  if (options.answer !== undefined)
    throw inputError("incompatible", "--answer and --answer-file cannot go together", "leave one of them out");
  if (path === "-" && (files.length === 0 || files.includes("-"))) {
    throw inputError(
      "invalid-option",
      "the program and the answer cannot both come from standard input",
      "name the program's file",
    );
  }
  const source = await readSource(path, control);
  const answers = answersIn(source);
  if (answers.length === 0)
    throw inputError("no-answer-set", `${source.name} has no answer set`, "give the output of a run that prints one");
  if (answers.length > 1)
    printWarning({
      severity: "warning",
      code: "several-answers",
      message: `${source.name} has ${answers.length} answer sets; the last is taken`,
    });
  return { answer: answers.at(-1)!, undefined: lastUndefinedIn(source) };
}

export function printLines(lines: Iterable<string>): void {
  for (const line of lines) stdout.write(`${printable(line)}\n`);
}

export function jsonText(finding: object): string {
  return `${JSON.stringify({ ...finding, ...diagnosticsReport() }, undefined, 2)}\n`;
}

export function printJson(finding: object): void {
  stdout.write(jsonText(finding));
}
