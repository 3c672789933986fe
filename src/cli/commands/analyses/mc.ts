import type { Control } from "../../../base/control.js";
import { formatDiagnostic, printable } from "../../../base/diagnostics.js";
import { inputError, Interrupted, MemoryError } from "../../../base/errors.js";
import { Checker, unsafeStart, type Finding, type Unsafe } from "../../../nets/checker.js";
import { parseFormula } from "../../../nets/formula.js";
import { FIRINGS } from "../../../nets/net.js";
import { writeProgram } from "../../../nets/program.js";
import type { Question } from "../../../nets/question.js";
import { readNet } from "../../../nets/read/read.js";
import { noneUpTo, runLines, unsafeDiagnostic } from "../../../nets/wording.js";
import { anyBackend } from "../../../solve/any-backend.js";
import type { SolveSettings } from "../../../solve/settings.js";
import { BACKEND_OPTIONS } from "../../options/backend.js";
import { readSource } from "../../options/input.js";
import { LIMIT_OPTIONS, processControl } from "../../options/limits.js";
import {
  choice,
  flag,
  integer,
  parseArguments,
  repeated,
  wantsHelp,
  type OptionValues,
} from "../../options/options.js";
import { SEARCH_OPTIONS, SOLVE_OPTIONS, solveSettings } from "../../options/solve.js";
import { EXIT } from "../../output/exit-codes.js";
import { printHelp, type Help } from "../../output/help.js";
import { printReport } from "../../output/net-report.js";
import { clearProgress } from "../../output/progress.js";
import { stderr } from "../../output/stderr.js";
import { stdout } from "../../output/stdout.js";
import { FORMAT_OPTION } from "./shared.js";

const QUESTION_OPTIONS = {
  deadlock: flag("find a run to a marking in which no transition can fire"),
  reach: repeated("find a run to a marking that satisfies this, made of places and ! & | ->", { placeholder: "F" }),
  ltl: repeated("find a run that breaks this, which may have G F U R too", { placeholder: "F" }),
  firing: choice("fire independent transitions together (default), or one at a time", FIRINGS, "step"),
  bound: integer("the most steps (default: go on until the time limit or Ctrl-C)", [0, 2 ** 30], undefined),
};

const OUTPUT_OPTIONS = {
  ...FORMAT_OPTION,
  dot: flag("draw the run, for Graphviz"),
  program: flag("print the logic program for --bound, and do not search"),
  stats: flag("print the sizes and counts of the search too"),
};

const ENGINE_OPTIONS = {
  threads: SEARCH_OPTIONS.threads,
  seed: SEARCH_OPTIONS.seed,
  tune: SEARCH_OPTIONS.tune,
  // Local search cannot show that there is no shorter run.
  backend: choice(BACKEND_OPTIONS.backend.help, ["auto", "core", "minisat", "cadical", "external"], "auto"),
  "external-solver": BACKEND_OPTIONS["external-solver"],
  "external-format": BACKEND_OPTIONS["external-format"],
};

const OPTIONS = { ...QUESTION_OPTIONS, ...OUTPUT_OPTIONS, ...LIMIT_OPTIONS, ...ENGINE_OPTIONS };
type Options = OptionValues<typeof OPTIONS>;

export const HELP: Help = {
  usage:
    "wasmodels mc NET (--deadlock | --reach F | --ltl F) [--bound N]\n\n" +
    "Finds the shortest run of a Petri net that gets stuck, reaches a marking or breaks a formula.\nThe net must be 1-safe, and in PNML or PEP's ll_net format.",
  groups: { Question: QUESTION_OPTIONS, Output: OUTPUT_OPTIONS, Limits: LIMIT_OPTIONS, Search: ENGINE_OPTIONS },
  examples: [
    ["wasmodels mc net.pnml --deadlock --bound 20", "can the net get stuck?"],
    ["wasmodels mc net.pnml --reach 'in1 & in2'", "can both places be marked at once?"],
    ["wasmodels mc net.pnml --ltl 'G (wait -> F in)'", "can a token wait for ever?"],
  ],
};

function refuseConflicts(options: Options, given: ReadonlySet<string>, operands: readonly string[]): void {
  if (operands.length !== 1) {
    const hint = operands.length === 0 ? "name its file, or - for standard input" : "put a formula in single quotes";
    throw inputError("invalid-option", `mc takes one net, not ${operands.length}`, hint);
  }
  const questions = +options.deadlock + options.reach.length + options.ltl.length;
  if (questions !== 1)
    throw inputError(
      "invalid-option",
      `mc takes one question, not ${questions}`,
      "give one of --deadlock, --reach F and --ltl F",
    );
  const forms = [options.dot && "--dot", options.program && "--program", options.outf === "2" && "--outf=2"];
  const [first, second] = forms.filter(Boolean);
  if (second) throw inputError("incompatible", `${first} and ${second} cannot go together`, "leave one of them out");
  if (options.stats && (options.dot || options.program))
    throw inputError("incompatible", `--stats has no effect with ${first}`, "leave one of them out");
  if (!options.program) return;
  if (options.bound === undefined) throw inputError("invalid-option", "--program needs a bound", "add --bound N");
  const needless = Object.keys(ENGINE_OPTIONS).find((name) => given.has(name));
  if (needless)
    throw inputError("incompatible", `--${needless} has no effect with --program`, "no search is made; leave it out");
}

async function readQuestion(path: string, options: Options, control: Control): Promise<Question> {
  const net = await readNet(await readSource(path, control), control);
  const { firing } = options;
  if (options.deadlock) return { net, firing, property: { kind: "deadlock" } };
  const kind = options.ltl.length > 0 ? "ltl" : "reach";
  const formula = parseFormula({ name: `--${kind}`, text: options[kind][0] }, net.places, kind === "ltl");
  return { net, firing, property: { kind, formula } };
}

function refuseUnsafe(question: Question, unsafe: Unsafe): number {
  clearProgress();
  stderr.write(formatDiagnostic(unsafeDiagnostic(question, unsafe)));
  if (unsafe.run.steps.length > 0) {
    const lines = ["", "This run shows it.", "", ...runLines(question, unsafe.run), ""];
    stderr.write(lines.map(printable).join("\n"));
  }
  return EXIT.badInput;
}

/** Puts what is known before the progress line. */
function telling(control: Control, known: () => string): Control {
  const prefixed = (describe?: () => string) => (): string => known() + (describe?.() ?? "working");
  return {
    ...control,
    checkpoint: (describe) => control.checkpoint(prefixed(describe)),
    pause: (describe) => control.pause(prefixed(describe)),
  };
}

async function check(question: Question, options: Options, settings: SolveSettings, control: Control): Promise<number> {
  const { property } = question;
  const checker = new Checker(question, settings, anyBackend);
  const known = (): string => (checker.cleared < 0 ? "" : `${noneUpTo(property, checker.cleared)}; `);
  let finding: Finding = { kind: "none" };
  let failure: Interrupted | MemoryError | undefined;
  try {
    finding = await checker.search(options.bound ?? Infinity, telling(control, known));
  } catch (error) {
    if (!(error instanceof Interrupted || error instanceof MemoryError)) throw error;
    failure = error;
  }
  if (finding.kind === "unsafe") return refuseUnsafe(question, finding);
  const { cleared, summary } = checker;
  const run = finding.kind === "found" ? finding.run : undefined;
  const interruption = failure instanceof Interrupted ? failure.reason : failure && "memory limit";
  const statistics = options.stats ? { ...summary.sizes, ...summary.counters } : undefined;
  const form = options.dot ? "dot" : options.outf === "2" ? "json" : "text";
  printReport({ question, run, cleared, interruption, statistics }, form);
  if (failure instanceof MemoryError) throw failure;
  if (failure) return EXIT.noVerdict;
  return (run !== undefined) === (property.kind === "reach") ? 0 : EXIT.negativeVerdict;
}

export async function run(args: string[]): Promise<number> {
  if (wantsHelp(args)) return printHelp(HELP).then(() => 0);
  const { options, given, operands } = parseArguments(args, OPTIONS);
  refuseConflicts(options, given, operands);
  const settings = solveSettings({ ...parseArguments([], SOLVE_OPTIONS).options, ...options }, given);
  const control = processControl(options);
  const question = await readQuestion(operands[0], options, control);
  if (!options.program) return check(question, options, settings, control);
  const unsafe = unsafeStart(question);
  if (unsafe) return refuseUnsafe(question, unsafe);
  await writeProgram(question, options.bound!, stdout.writeBytes, control);
  return 0;
}
