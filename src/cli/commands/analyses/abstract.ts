import { existsSync } from "node:fs";
import { abstractProgram, type AnswerTaker } from "../../../analyse/abstraction/abstract.js";
import { faultIn, hasClusters, type AbstractionRequest } from "../../../analyse/abstraction/request.js";
import type { Abstraction } from "../../../analyse/abstraction/results.js";
import { AnswerList } from "../../../analyse/abstraction/wording.js";
import { inputError } from "../../../base/errors.js";
import { FORMAT_OPTION, jsonText, printLines } from "./shared.js";
import { printHelp, type Help } from "../../output/help.js";
import { INPUT_OPTIONS, readProgram } from "../../options/input.js";
import { LIMIT_OPTIONS, processControl } from "../../options/limits.js";
import { flag, integer, parseArguments, repeated, text, wantsHelp, type OptionValues } from "../../options/options.js";
import { stdout } from "../../output/stdout.js";

const OWN_OPTIONS = {
  omit: repeated("omit these atoms and name/arity, with spaces between them", { placeholder: "ATOMS" }),
  "omit-about": repeated("omit the atoms about these terms, or these elements of --sort", { placeholder: "TERMS" }),
  sort: text("cluster the elements of this predicate; by default all into one", { placeholder: "NAME/1" }),
  cluster: repeated("treat these elements as one", { placeholder: "NAME=A,B,4..9" }),
  grid: text("refine the cells of cell/2, or of row/1,column/1, as a quad-tree", { placeholder: "CELLS" }),
  refine: flag("refine until an answer is concrete or there is none, and say what mattered"),
  models: integer("list this many answers, as a bare N does (default 1, 0 for all)", [0, 2 ** 30], undefined, {
    short: "n",
  }),
  why: flag("name the rules that each spurious answer breaks"),
  program: flag("print the abstract program, and no answers"),
  ...FORMAT_OPTION,
};

export const HELP: Help = {
  usage:
    "wasmodels abstract [FILE...] [N]\n\nSolves a simpler program that loses no answer set, to show which atoms or objects matter.",
  groups: { Abstraction: OWN_OPTIONS, Input: INPUT_OPTIONS, Limits: LIMIT_OPTIONS },
  examples: [
    ["wasmodels abstract graph.lp --sort node/1 --refine", "find the nodes that leave no answer set"],
    ["wasmodels abstract maze.lp --grid cell/2", "find such cells, and draw them"],
    ["wasmodels abstract plan.lp 0 --omit 'fuel/2 rain'", "list the answers without these atoms"],
    ["wasmodels abstract graph.lp --cluster far=4..50 --program", "print the abstract program"],
  ],
};

function requestOf(options: OptionValues<typeof OWN_OPTIONS>, counts: readonly string[]): AbstractionRequest {
  const { sort, grid, refine, why, program } = options;
  const numbers = [...counts.map(Number), ...(options.models === undefined ? [] : [options.models])];
  if (numbers.length > 1) throw inputError("invalid-option", "the number of answers is given twice", "give it once");
  const clusters = options.cluster.map((written): [string, string] => {
    const [, name, members] = /^([^=]*)=(.*)$/s.exec(written) ?? [];
    if (name === undefined)
      throw inputError("invalid-option", `'${written}' is no value for --cluster`, "write NAME=A,B,C");
    return [name.trim(), members];
  });
  const [omit, omitAbout] = [options.omit, options["omit-about"]].map((all) =>
    all.length > 0 ? all.join(" ") : undefined,
  );
  const maxAnswers = numbers[0];
  return { omit, omitAbout, sort, grid, refine, why, program, maxAnswers, ...(clusters.length > 0 && { clusters }) };
}

interface Printer {
  take: AnswerTaker;
  end(abstraction: Abstraction): void;
}

function textPrinter(): Printer {
  const list = new AnswerList();
  return {
    take: (answer, about) => printLines(list.linesFor(answer, about)),
    end: (abstraction) =>
      abstraction.program === undefined ? printLines(list.lastLines(abstraction)) : stdout.write(abstraction.program),
  };
}

/** The answers are the first member, so they can be written before the rest is known. */
function jsonPrinter(): Printer {
  const OPENING = '{\n  "answers": [';
  let count = 0;
  return {
    take: (answer) =>
      stdout.write(
        `${count++ > 0 ? "," : OPENING}\n    ${JSON.stringify(answer, undefined, 2).replaceAll("\n", "\n    ")}`,
      ),
    end: (abstraction) =>
      stdout.write(count > 0 ? `\n  ${jsonText(abstraction).slice(OPENING.length)}` : jsonText(abstraction)),
  };
}

export async function run(args: string[]): Promise<number> {
  if (wantsHelp(args)) return printHelp(HELP).then(() => 0);
  const { options, operands } = parseArguments(args, { ...OWN_OPTIONS, ...INPUT_OPTIONS, ...LIMIT_OPTIONS });
  const counts = operands.filter((operand) => /^\d+$/.test(operand) && !existsSync(operand));
  const files = operands.filter((operand) => !counts.includes(operand));
  const request = requestOf(options, counts);
  const fault = faultIn(request);
  if (fault) throw inputError("invalid-option", fault[0], `${fault[1]}; 'wasmodels abstract --help' has examples`);
  const control = processControl(options);
  const loaded = await readProgram(files, { ...options, work: "abstract", readsOnly: hasClusters(request) }, control);
  const printer = options.outf === "2" ? jsonPrinter() : textPrinter();
  printer.end(await abstractProgram(loaded, request, control, printer.take));
  return 0;
}
