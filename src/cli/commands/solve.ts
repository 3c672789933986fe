import { existsSync } from "node:fs";
import { CoreModule } from "../../backends/core/module.js";
import { inputError, Interrupted, MemoryError } from "../../base/errors.js";
import { anyBackend } from "../../solve/any-backend.js";
import type { SolveSettings } from "../../solve/settings.js";
import { Run } from "../../solve/solve.js";
import { Summary, type Answer } from "../../solve/summary.js";
import { BACKEND_OPTIONS } from "../options/backend.js";
import { EXIT } from "../output/exit-codes.js";
import { printHelp, type Help } from "../output/help.js";
import { INPUT_OPTIONS, readProgram } from "../options/input.js";
import { LIMIT_OPTIONS, processControl } from "../options/limits.js";
import { choice, flag, integer, parseArguments, single, wantsHelp, type OptionValues } from "../options/options.js";
import { JsonPrinter } from "../output/json.js";
import { SmodelsPrinter } from "../output/smodels.js";
import { TextPrinter } from "../output/text.js";
import { SOLVER_NAME, type Outcome, type Printer } from "../output/printer.js";
import { SEARCH_OPTIONS, SOLVE_OPTIONS, solveSettings, TASK_OPTIONS } from "../options/solve.js";
import { stdout } from "../output/stdout.js";
import { printWellFounded } from "./well-founded.js";
import { stderr } from "../output/stderr.js";

/** Which answers to print, as clasp numbers it. */
enum Printed {
  All,
  Last,
  None,
}

function quietLevels(text: string): { atoms: Printed; costs: Printed } | undefined {
  const [atoms, costs = atoms] = text.split(",").map(Number);
  return /^[012](,[012]){0,2}$/.test(text) ? { atoms, costs } : undefined;
}

const OUTPUT_OPTIONS = {
  quiet: single(
    "print all (0), the last (1) or no (2) answers, and costs",
    "0, 1 or 2, or one for answers and one for costs, as in 2,1",
    quietLevels,
    { atoms: Printed.All, costs: Printed.All },
    { short: "q", implicit: "2", placeholder: "LEVEL" },
  ),
  verbose: integer("0 prints only the answers and the result", [0, 1], 1, { short: "V", implicit: "1" }),
  outf: choice("0 for text, 2 for JSON", ["0", "2"], "0"),
  "output-style": choice("whose text layout to use (default clasp)", ["clasp", "smodels"], "clasp"),
  stats: integer("print sizes, counts and times for each stage", [0, 2], 0, {
    short: "s",
    implicit: "1",
    placeholder: "",
  }),
  "exit-codes": choice("posix exits with 0 where clasp has 10, 20 or 30", ["clasp", "posix"], "clasp"),
  "well-founded": flag("print the well-founded model and stop"),
  version: flag("print the version", { short: "v" }),
};

const OPTIONS = { ...SOLVE_OPTIONS, ...OUTPUT_OPTIONS, ...INPUT_OPTIONS, ...LIMIT_OPTIONS };
type Options = OptionValues<typeof OPTIONS>;

const USAGE = `wasmodels [FILE...] [N]

Prints N answer sets of a program in lparse's or gringo's language, or in the smodels or aspif format.
Other commands, each with its own --help: ground, translate, batch, compare, check, explain, equiv, completion.`;

function printerFor(options: Options): Printer {
  if (options["output-style"] === "clasp") {
    return options.outf === "2" ? new JsonPrinter() : new TextPrinter(options.verbose === 0);
  }
  if (options.outf === "2") throw inputError("--output-style=smodels is a text layout", "leave it or --outf=2 out");
  return new SmodelsPrinter();
}

/** Prints the answers that `--quiet` asks for. As in clasp, each answer that is known to be optimal counts as a last one. */
async function solveAndPrint(run: Run, printer: Printer, { atoms, costs }: Options["quiet"]): Promise<void> {
  let last: Answer | undefined;
  const print = (answer: Answer, level: Printed): void => {
    const parts = { atoms: atoms <= level, costs: costs <= level && answer.costs !== undefined };
    if (parts.atoms || parts.costs) printer.answer(answer, parts);
  };
  const printLast = (): void => {
    if (last) print(last, Printed.Last);
    last = undefined;
  };
  const onAnswer = (answer: Answer): void => {
    const isOptimal = run.summary.optimisation?.proven && !answer.consequences;
    print(answer, isOptimal ? Printed.Last : Printed.All);
    const isKept = !isOptimal && (atoms === Printed.Last || (costs === Printed.Last && answer.costs));
    last = !isKept ? undefined : atoms === Printed.None ? answer : answer.retained();
  };
  try {
    await run.solve(onAnswer, () => {
      printLast();
      printer.beginCall();
    });
  } finally {
    printLast();
  }
}

function outcomeOf(summary: Summary, failure: unknown, settings: SolveSettings, loadSeconds?: number): Outcome {
  const { user, system } = process.cpuUsage();
  const { ground, translate, search, stability, verify } = summary.seconds;
  const stages = {
    Grounding: (loadSeconds ?? 0) + ground,
    Translation: translate,
    Search: search,
    Stability: stability,
    Verifying: verify,
  };
  const Seconds = Object.fromEntries(
    Object.entries(stages).map(([stage, seconds]) => [stage, Number(seconds.toFixed(3))]),
  );
  return {
    summary,
    interruption: failure instanceof Interrupted ? failure.reason : failure ? "memory limit" : undefined,
    consequenceMode: ({ auto: undefined, brave: "Brave", cautious: "Cautious" } as const)[settings.enumMode],
    totalSeconds: process.uptime(),
    cpuSeconds: (user + system) / 1e6,
    statistics: loadSeconds === undefined ? undefined : { Sizes: summary.sizes, Search: summary.counters, Seconds },
  };
}

function suggestExplaining(): void {
  if (!process.getBuiltinModule("node:tty").isatty(2)) return;
  stdout.flush();
  stderr.write("wasmodels: 'wasmodels explain' with the same files shows why there is no answer set\n");
}

async function solveFiles(files: string[], options: Options, settings: SolveSettings): Promise<number> {
  const control = processControl(options);
  const printer = printerFor(options);
  const inputs = files.length > 0 ? files : ["stdin"];
  const started = process.uptime();
  let run: Run | undefined;
  let loadSeconds: number | undefined;
  let failure: Interrupted | MemoryError | undefined;
  try {
    run = new Run(await readProgram(files, options, control), settings, control, anyBackend);
    loadSeconds = process.uptime() - started;
    printer.begin(inputs);
    await solveAndPrint(run, printer, options.quiet);
  } catch (error) {
    if (!(error instanceof Interrupted || error instanceof MemoryError)) throw error;
    failure = error;
    if (!run) printer.begin(inputs);
  }
  loadSeconds ??= process.uptime() - started;
  const summary = run?.summary ?? new Summary();
  printer.end(outcomeOf(summary, failure, settings, options.stats > 0 ? loadSeconds : undefined));
  if (failure instanceof MemoryError) throw failure;
  if (summary.result === "UNSATISFIABLE" && summary.calls === 1 && settings.optBound.length === 0) suggestExplaining();
  const found = summary.satisfiable ? EXIT.answerFound : 0;
  if (failure) return found + EXIT.interrupted;
  return options["exit-codes"] === "posix" ? 0 : found + (summary.exhausted ? EXIT.searchComplete : 0);
}

function printTuningHelp(): void {
  for (const { name, fallback, least, most, help } of new CoreModule().options()) {
    stdout.write(`${`${name}=${fallback}`.padEnd(24)}${`${least}..${most}`.padEnd(16)}${help}\n`);
  }
}

export const HELP: Help = {
  usage: USAGE,
  groups: {
    Task: TASK_OPTIONS,
    Output: OUTPUT_OPTIONS,
    Input: INPUT_OPTIONS,
    Limits: LIMIT_OPTIONS,
    Search: SEARCH_OPTIONS,
    "Back ends": BACKEND_OPTIONS,
  },
  examples: [
    ["wasmodels queens.lp -c n=8 0", "print all answer sets"],
    ["gringo plan.lp | wasmodels --outf=2", "solve a ground program, and print JSON"],
  ],
};

export async function run(args: string[]): Promise<number> {
  if (wantsHelp(args)) return printHelp(HELP).then(() => 0);
  if (args.some((arg, i) => arg === "--tune=help" || (arg === "--tune" && args[i + 1] === "help"))) {
    printTuningHelp();
    return 0;
  }
  const { options, given, operands } = parseArguments(args, OPTIONS);
  if (options.version) {
    stdout.write(`${SOLVER_NAME}\n`);
    return 0;
  }
  const counts = operands.filter((operand) => /^\d+$/.test(operand) && !existsSync(operand));
  const files = operands.filter((operand) => !counts.includes(operand));
  if (counts.length + +given.has("models") > 1) {
    throw inputError("the number of answer sets is given twice", "give either -n or one bare number");
  }
  const settings = solveSettings({ ...options, models: counts.length > 0 ? Number(counts[0]) : options.models }, given);
  if (!options["well-founded"]) {
    const countsOnly = options.quiet.atoms === Printed.None && options.quiet.costs === Printed.None;
    return solveFiles(files, options, { ...settings, countsOnly });
  }
  const needless = counts.length > 0 ? "models" : [...given].find((name) => name in SOLVE_OPTIONS);
  if (needless) throw inputError(`--${needless} has no effect with --well-founded`, "no search is made; leave it out");
  const control = processControl(options);
  printWellFounded(await readProgram(files, options, control), options.outf === "2", control);
  return 0;
}
