import { existsSync } from "node:fs";
import { CoreModule } from "../../backends/core/module.js";
import { InputError, inputError, Interrupted, MemoryError, type Diagnostic } from "../../base/errors.js";
import { runOf, type AnyRun } from "../../extend/run.js";
import { formulaFormat, type FormulaFormat } from "../../formats/formulas/recognise.js";
import { anyBackend } from "../../solve/any-backend.js";
import type { SolveSettings } from "../../solve/settings.js";
import { Summary, type Answer } from "../../solve/summary.js";
import type { Source } from "../../syntax/source.js";
import { BACKEND_OPTIONS } from "../options/backend.js";
import { persona } from "../persona.js";
import { CompetitionPrinter } from "../output/competition.js";
import { EXIT } from "../output/exit-codes.js";
import { printHelp, type Help } from "../output/help.js";
import { INPUT_OPTIONS, readProgram, toSolve } from "../options/input.js";
import { LIMIT_OPTIONS, processControl } from "../options/limits.js";
import { wantsHelp, type OptionValues } from "../options/options.js";
import { MODE_OPTIONS, OUTPUT_OPTIONS, Printed, type Quiet } from "../options/output.js";
import { noteIgnored, parseLikeClingo } from "../options/respell.js";
import { JsonPrinter } from "../output/json.js";
import { SatPrinter, ShownFormula } from "../output/sat.js";
import { SmodelsPrinter } from "../output/smodels.js";
import { TextPrinter } from "../output/text.js";
import { percent, SILENT, type Outcome, type Printer } from "../output/printer.js";
import { lackingHeuristic, SEARCH_OPTIONS, SOLVE_OPTIONS, solveSettings, TASK_OPTIONS } from "../options/solve.js";
import { stdout } from "../output/stdout.js";
import { printWellFounded } from "./well-founded.js";
import { stderr } from "../output/stderr.js";

const OPTIONS = { ...SOLVE_OPTIONS, ...OUTPUT_OPTIONS, ...MODE_OPTIONS, ...INPUT_OPTIONS, ...LIMIT_OPTIONS };
type Options = OptionValues<typeof OPTIONS>;

const USAGE = `wasmodels [FILE...] [N]

Prints N answer sets of a program in lparse's or gringo's language, or in smodels, aspif, OPB, DIMACS or WCNF format.
Other commands, each with its own --help: ground, translate, batch, compare, check, explain, equiv, abstract, inspect, trace, mc, completion.`;

/** `formula` is given if the layout is that of SAT solvers. */
function printerFor(options: Options, formula?: ShownFormula): Printer {
  const { outf } = options;
  if (options["output-style"] === "smodels") {
    if (outf === "0") return new SmodelsPrinter();
    throw inputError("invalid-option", "--output-style=smodels is a text layout", `leave it or --outf=${outf} out`);
  }
  if (outf === "2" || outf === "3")
    return outf === "2" ? new JsonPrinter(formula && ((answer) => formula.values(answer))) : SILENT;
  const style = { bare: options.verbose === 0, around: options["out-atomf"], separator: options["out-ifs"] };
  if (formula) return new SatPrinter(style, formula);
  return outf === "1" ? new CompetitionPrinter(style) : new TextPrinter(style);
}

/** `format` is that of a formula that is printed in the layout of SAT solvers. */
function quietOf({ quiet, outf }: Options, format?: FormulaFormat): Quiet {
  if (outf === "3") return { atoms: Printed.None, costs: Printed.None };
  const level = outf === "1" && !format ? Printed.Last : Printed.All;
  return quiet ?? { atoms: format === "opb" && outf !== "2" ? Printed.Last : level, costs: level };
}

/** Whether a formula's models are printed in the layout of SAT solvers. */
function wantsSatLayout({ "output-style": style, mode }: Options): boolean {
  return style === "sat" || (style === "clasp" && mode === "clasp" && persona.printsFormulasAsClasp);
}

function errorsOf(failure: unknown): readonly Diagnostic[] {
  if (!(failure instanceof MemoryError)) return failure instanceof InputError ? failure.diagnostics : [];
  const { code, message, hint, place } = failure;
  return [{ severity: "error", code, message, hint, place }];
}

function boundsRemark({ optimisation, lowerBound, gap }: Summary): string {
  if (gap === undefined) return "";
  return `; best ${optimisation!.costs!.join(" ")}, bound ${lowerBound!.join(" ")}, gap ${percent(gap)}`;
}

/** Prints the answers that `--quiet` asks for. As in clasp, each answer that is known to be optimal counts as a last one. */
async function solveAndPrint(run: AnyRun, printer: Printer, { atoms, costs }: Quiet): Promise<void> {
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
    await run.solve(onAnswer, (hasSearch = true) => {
      printLast();
      if (hasSearch || printer instanceof JsonPrinter) printer.beginCall();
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
  const cancellation = summary.isCancelled ? "signal" : undefined;
  return {
    summary,
    interruption:
      failure instanceof Interrupted ? failure.reason : failure instanceof MemoryError ? "memory limit" : cancellation,
    errors: errorsOf(failure),
    consequenceMode: summary.consequenceMode && (summary.consequenceMode === "brave" ? "Brave" : "Cautious"),
    threads: settings.threads,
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
  const control = processControl(options, () => (run ? boundsRemark(run.summary) : ""));
  const formula = new ShownFormula();
  const needsFormula = options["output-style"] === "sat";
  let printer = printerFor(options, needsFormula ? formula : undefined);
  // The layout must be known even if a limit ends the reading.
  const preview = (sources: Source[]): void => {
    formula.format = sources.length === 1 ? formulaFormat(sources[0].text) : undefined;
    if (formula.format) printer = printerFor(options, formula);
    else if (needsFormula)
      throw inputError(
        "incompatible",
        "--output-style=sat needs one DIMACS, WCNF or OPB file",
        "leave the option out; 'wasmodels translate' writes a program as such a file",
      );
  };
  const inputs = files.length > 0 ? files : ["stdin"];
  const started = process.uptime();
  let run: AnyRun | undefined;
  let loadSeconds: number | undefined;
  let failure: Interrupted | MemoryError | InputError | undefined;
  let [hasBegun, hasMain] = [false, false];
  const begin = (): void => {
    if (!hasBegun) printer.begin(inputs);
    hasBegun = true;
  };
  try {
    const loaded = await readProgram(
      files,
      {
        ...options,
        ...toSolve(settings, options),
        uses: { claspMode: options.mode === "clasp" },
        beginOutput: options.outf === "2" ? undefined : begin,
        preview: wantsSatLayout(options) ? preview : undefined,
      },
      control,
    );
    hasMain = loaded.scripts.hasMain;
    if (formula.format) formula.listVariables(loaded.program);
    run = runOf(loaded, settings, control, anyBackend);
    loadSeconds = process.uptime() - started;
    begin();
    await solveAndPrint(run, printer, quietOf(options, formula.format));
  } catch (error) {
    const isReported = error instanceof InputError && (options.outf === "2" || persona.reportsAfterError);
    if (!(isReported || error instanceof Interrupted || error instanceof MemoryError)) throw error;
    failure = error;
    begin();
  }
  loadSeconds ??= process.uptime() - started;
  const summary = run?.summary ?? new Summary();
  printer.end(outcomeOf(summary, failure, settings, options.stats > 0 ? loadSeconds : undefined));
  if (failure && !(failure instanceof Interrupted)) throw failure;
  if (summary.result === "UNSATISFIABLE" && summary.calls === 1 && !hasMain && settings.optBound.length === 0)
    suggestExplaining();
  const found = summary.satisfiable ? EXIT.answerFound : 0;
  if (failure) return found + EXIT.interrupted;
  if (options["exit-codes"] === "posix") return 0;
  return found + (summary.exhausted ? EXIT.searchComplete : summary.isCancelled ? EXIT.interrupted : 0);
}

function printVersion(): number {
  stdout.write(`${persona.solver}\n${persona.about}`);
  return 0;
}

function printTuningHelp(): number {
  for (const { name, fallback, least, most, help } of new CoreModule().options()) {
    stdout.write(`${`${name}=${fallback}`.padEnd(24)}${`${least}..${most}`.padEnd(16)}${help}\n`);
  }
  return 0;
}

export const HELP: Help = {
  usage: USAGE,
  groups: {
    Task: TASK_OPTIONS,
    Output: { ...OUTPUT_OPTIONS, ...MODE_OPTIONS },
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

/** What the arguments ask for, ready to be done. */
export type Request = () => Promise<number> | number;

function grounding(files: string[], options: Options, needless: string[]): Request {
  if (options.mode === "clasp")
    throw inputError("invalid-option", "--mode=clasp writes no ground program", "use --mode=gringo");
  noteIgnored(needless, options.warn);
  const output = options.output ?? (options.text ? "text" : "aspif");
  return async () =>
    (await import("./ground.js")).groundFiles(files, {
      ...options,
      output,
      outf: "0",
      models: undefined,
      profile: false,
    });
}

/** Throws if the options are wrong, and reads no input. */
export async function readRequest(args: string[]): Promise<Request> {
  if (wantsHelp(args)) return () => printHelp(HELP).then(() => 0);
  if (args.some((arg, i) => arg === "--tune=help" || (arg === "--tune" && args[i + 1] === "help"))) {
    return printTuningHelp;
  }
  const { options, given, operands, ignored } = await parseLikeClingo(args, OPTIONS);
  if (options.help) return () => printHelp(HELP, options.help! > 1).then(() => 0);
  if (options.version) return printVersion;
  const counts = operands.filter((operand) => /^\d+$/.test(operand) && !existsSync(operand));
  const files = operands.filter((operand) => !counts.includes(operand));
  if (counts.length + +given.has("models") > 1) {
    throw inputError("invalid-option", "the number of answer sets is given twice", "give either -n or one bare number");
  }
  if (counts.length > 0) {
    given.add("models");
    options.models = Number(counts[0]);
  }
  const among = (test: (name: string) => boolean): string[] => [...given].filter(test).map((name) => `--${name}`);
  if (options.mode === "gringo" || options.output || options.text) {
    return grounding(files, options, [...ignored, ...among((name) => name in SOLVE_OPTIONS || name in OUTPUT_OPTIONS)]);
  }
  const isClaspText = options["output-style"] !== "smodels" && Number(options.outf) < 2;
  const idle = among((name) => name.startsWith("reify-") || (name.startsWith("out-") && !isClaspText));
  const lacking = lackingHeuristic(options);
  if (lacking.length > 0) options["dom-mod"] = null;
  if (lacking.length > 0 && options["enum-mode"] === "domRec") options["enum-mode"] = "auto";
  const settings = solveSettings(options, given);
  noteIgnored([...ignored, ...idle, ...lacking.map((name) => `${name} without --heuristic=Domain`)], options.warn);
  if (!options["well-founded"]) {
    const { atoms, costs } = quietOf(options);
    return () =>
      solveFiles(files, options, { ...settings, countsOnly: atoms === Printed.None && costs === Printed.None });
  }
  const [needless] = among((name) => name in SOLVE_OPTIONS || (name === "outf" && Number(options.outf) % 2 === 1));
  if (needless)
    throw inputError(
      "invalid-option",
      `${needless} has no effect with --well-founded`,
      "no search is made; leave it out",
    );
  return async () => {
    const control = processControl(options);
    printWellFounded(
      await readProgram(files, { ...options, work: "wellFounded" }, control),
      options.outf === "2",
      control,
    );
    return 0;
  };
}

export async function run(args: string[]): Promise<number> {
  return (await readRequest(args))();
}
