import type { Control } from "../../base/control.js";
import type { Diagnostic } from "../../base/errors.js";
import { dimacsLines } from "../../formats/write/dimacs.js";
import { constantOf, opbLines, type Terms } from "../../formats/write/opb.js";
import { ALWAYS, type GroundProgram, type Objective } from "../../program/ground-program.js";
import { translateProgram } from "../../translate/completion.js";
import { Formula } from "../../translate/formula.js";
import { Lowering } from "../../translate/lowering.js";
import { normalised, Theory, TRUE } from "../../translate/theory.js";
import { printWarning } from "../output/diagnostics.js";
import { printHelp, type Help } from "../output/help.js";
import { INPUT_OPTIONS, readProgram, type LoadedProgram } from "../options/input.js";
import { LIMIT_OPTIONS, processControl } from "../options/limits.js";
import { choice, parseArguments, wantsHelp } from "../options/options.js";
import { stdout } from "../output/stdout.js";

const OUTPUT_OPTIONS = {
  output: choice(
    "clauses alone, or pseudo-Boolean constraints; opb24 has the strict header of 2024 (default dimacs)",
    ["dimacs", "opb", "opb24"],
    "dimacs",
  ),
};

export const HELP: Help = {
  usage: "wasmodels translate [FILE...]\n\nWrites the program's completion for a SAT or pseudo-Boolean solver.",
  groups: { Output: OUTPUT_OPTIONS, Input: INPUT_OPTIONS, Limits: LIMIT_OPTIONS },
  examples: [
    ["wasmodels translate queens.lp | cadical", "solve a tight program with a SAT solver"],
    ["wasmodels translate --output=opb knapsack.lp", "keep the weight constraints and the objective"],
  ],
};

const LINES_PER_PAUSE = 4096;

type Format = "dimacs" | "opb" | "opb24";
/** From a program's literal to the formula's. */
type LiteralMap = (literal: number) => number;

function* nameComments(program: GroundProgram, format: Format, literalOf: LiteralMap): Generator<string> {
  for (const [i, condition] of program.outputCondition.view().entries()) {
    const literal = condition === ALWAYS ? TRUE : literalOf(condition);
    const written = format === "dimacs" ? literal : `${literal < 0 ? "~" : ""}x${Math.abs(literal)}`;
    yield `show ${written} ${program.nameOf(program.outputName.data[i])}`;
  }
}

/** The terms of the `min:` line, and what to add to its value to get the cost. */
function minimised({ literals, weights, offset }: Objective, literalOf: LiteralMap): Terms & { constant: bigint } {
  const sum = normalised(literals.view().map(literalOf), weights.view(), 0);
  return { ...sum, constant: BigInt(offset) - BigInt(sum.bound) + constantOf(sum) };
}

/** The completion of a program, as a file for another solver. */
export function formulaLines(
  loaded: LoadedProgram,
  format: Format,
  control: Control,
  onWarning: (warning: Diagnostic) => void,
): Iterable<string> {
  const { program } = loaded;
  const warn = (message: string, hint: string): void =>
    onWarning({ severity: "warning", code: "information-lost", message, hint });
  loaded.features.with({ translate: true });
  const theory = new Theory();
  const translation = translateProgram(program, theory, control);
  if (!translation.tight) {
    warn(
      "the program is not tight, so some models of this formula may not be answer sets",
      "--backend=external runs a solver on it, and adds the loop formulas that are needed",
    );
  }
  const formula = new Formula();
  const lowering = new Lowering(formula.target(format === "dimacs" ? format : "opb"), control);
  lowering.read(theory);
  const literalOf: LiteralMap = (literal) =>
    Math.sign(literal) * lowering.literal(translation.literalOf[Math.abs(literal)]);

  const priorities = [...program.objectives.keys()].sort((a, b) => b - a);
  const [level] = program.objectives.values();
  const objective = format !== "dimacs" && priorities.length === 1 ? minimised(level, literalOf) : undefined;
  if (!objective && priorities.length > 0) {
    warn(
      `the objective at ${priorities.length === 1 ? "priority" : "priorities"} ${priorities.join(", ")} is left out`,
      "--output=opb holds one level; --backend=external optimises any number of them",
    );
  }
  function* comments(): Generator<string> {
    if (objective) yield `offset ${objective.constant}`;
    yield* nameComments(program, format, literalOf);
  }
  const file = { formula, variableCount: lowering.circuit.variableCount, comments: comments() };
  return format === "dimacs" ? dimacsLines(file) : opbLines(file, objective, format === "opb24");
}

export async function run(args: string[]): Promise<number> {
  if (wantsHelp(args)) return printHelp(HELP).then(() => 0);
  const { options, operands } = parseArguments(args, { ...OUTPUT_OPTIONS, ...INPUT_OPTIONS, ...LIMIT_OPTIONS });
  const control = processControl(options);
  const loaded = await readProgram(operands, { ...options, work: "translate" }, control);
  let written = 0;
  for (const line of control.interruptibly(() => formulaLines(loaded, options.output, control, printWarning))) {
    stdout.write(line);
    if (++written % LINES_PER_PAUSE === 0) await control.pause();
  }
  return 0;
}
