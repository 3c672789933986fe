import { join } from "node:path";
import { inputError } from "../../base/errors.js";
import { compare } from "../../batch/compare/comparison.js";
import { checkEncodings } from "../../batch/compare/equivalence.js";
import { findInstances } from "../../batch/instances.js";
import { planJobs, type Job } from "../../batch/plan.js";
import { Report } from "../../batch/report/report.js";
import { groupWarnings } from "../../batch/results/warnings.js";
import { canWatchProcesses } from "../../batch/run/process-tree.js";
import { execute, tell } from "./execution.js";
import * as shared from "../options/batch.js";
import { splitSweeps, type Sweeps } from "../options/batch-sweeps.js";
import { comparisonLines } from "../output/batch-comparison.js";
import { exitCodeOf, printedLines, troubleLines } from "../output/batch-summary.js";
import { ENTRY_OPTIONS, entriesOf, nameOfOption } from "../options/entries.js";
import { INPUT_OPTIONS } from "../options/input.js";
import { LIMIT_OPTIONS } from "../options/limits.js";
import { equivalenceLines } from "../output/equivalence.js";
import { EXIT } from "../output/exit-codes.js";
import { printHelp, type Help } from "../output/help.js";
import { choice, integer, single, text, wantsHelp, type Arguments } from "../options/options.js";
import { noteIgnored, parseLikeClingo } from "../options/respell.js";
import { stdout } from "../output/stdout.js";

const DEFAULT_SECONDS = 60;

const OWN_OPTIONS = {
  ...ENTRY_OPTIONS,
  seeds: integer("repeat each run with the seeds 1 to N, to tell differences from noise", [1, 10_000], undefined),
  equiv: choice(
    "also decide on each instance whether the encodings are equivalent",
    ["visible", "projected"],
    undefined,
    {
      implicit: "visible",
    },
  ),
  out: text("the folder for the results, the report, tables and plots; the same command resumes it", {
    placeholder: "FOLDER",
  }),
  ...shared.RESULT_OPTIONS,
  "time-limit": single(
    `end each run after this long (default ${DEFAULT_SECONDS})`,
    "a number of seconds above 0, since PAR2 charges an unsolved run twice the limit",
    (written) => (/^\d*\.?\d+$/.test(written) && Number(written)) || undefined,
    DEFAULT_SECONDS,
    { placeholder: "SECONDS" },
  ),
};

const OPTIONS = { ...shared.COMMON_OPTIONS, ...OWN_OPTIONS };

export const HELP: Help = {
  usage:
    "wasmodels compare INSTANCE... --encoding A --encoding B --out FOLDER\n\n" +
    "Runs every encoding under every configuration on every instance, checks that they agree, and ranks them.",
  groups: {
    Comparison: OWN_OPTIONS,
    Execution: {
      ...shared.EXECUTION_OPTIONS,
      "memory-limit": shared.RUN_LIMITS["memory-limit"],
      clock: shared.RUN_LIMITS.clock,
    },
    "Each run": { ...shared.RUN_OPTIONS, ...shared.SWEEP_OPTION },
  },
  examples: [
    ["wasmodels compare graphs --encoding a.lp --encoding b.lp --out ab", "rank two encodings"],
    ["wasmodels compare programs --solver clingo=clingo --seeds 5 --out race", "race clingo"],
    ["wasmodels compare programs --solver 'clasp=clasp {aspif}' --out race", "give clasp our ground program"],
    [
      "wasmodels compare problems --encoding '{folder}/a.lp' --encoding '{folder}/b.lp' --out ab",
      "two encodings for each family",
    ],
  ],
};

function seedsOf({ options, given }: Arguments<typeof OPTIONS>, swept: number[] | undefined): (number | null)[] {
  if (options.seeds === undefined) return swept ?? [given.has("seed") ? options.seed : null];
  if (swept || given.has("seed"))
    throw inputError("incompatible", "--seed and --seeds cannot go together", "leave one of them out");
  return Array.from({ length: options.seeds }, (_, i) => i + 1);
}

function bearsOnEquivalence(option: string): boolean {
  return option === "--opt-mode=ignore" || nameOfOption(option) in { ...INPUT_OPTIONS, ...LIMIT_OPTIONS };
}

async function plan(
  parsed: Arguments<typeof OPTIONS>,
  { args, variants, seeds }: Sweeps,
  results: string,
): Promise<Job[]> {
  const { options, given, operands } = parsed;
  const unwatched = given.has("memory-limit") ? "memory-limit" : options.clock === "cpu" && "clock";
  if (options.solver.length > 0 && unwatched && !canWatchProcesses()) {
    const message = "the memory and CPU time of an outside solver can be limited only on Linux";
    throw inputError("unsupported", message, `leave --${unwatched} out`);
  }
  if (options.equiv && options.encoding.length < 2)
    throw inputError("invalid-option", "--equiv needs two encodings", "add an --encoding");
  const files = options.with.map((path) => shared.sharedPath(path, "with"));
  const common = variants.map((swept) => ({
    swept,
    options: shared.runArguments([...swept, ...args], OPTIONS, ["const", "seed"]),
  }));
  const entries = entriesOf(options, common, files);
  const instances = await findInstances(operands, [...options.encoding, ...files, options.csv ?? results]);
  shared.checkFamilyFiles(options.encoding, "encoding", instances);
  shared.checkFamilyFiles(files, "with", instances);
  return planJobs({ ...shared.experimentBasis(options, entries), instances, seeds: seedsOf(parsed, seeds) });
}

export async function run(written: string[]): Promise<number> {
  if (wantsHelp(written)) return printHelp(HELP).then(() => 0);
  const sweeps = splitSweeps(written, OPTIONS);
  const { args, ignored, ...parsed } = await parseLikeClingo(sweeps.args, OPTIONS);
  noteIgnored(ignored);
  const { options } = parsed;
  if (!options.out)
    throw inputError("invalid-option", "compare needs a folder for its results", "add --out comparison");
  const results = join(options.out, "results.jsonl");
  const jobs = await plan(parsed, { ...sweeps, args }, results);
  const report = new Report(options.out);
  const { rows, missing } = await execute(jobs, results, options);
  // A ranking of an unfinished comparison would favour the entries that happened to run, and a shard may be empty.
  const study = missing === 0 && compare(rows, options["time-limit"]);
  if (!study) {
    if (missing === 0) for (const line of troubleLines(rows, true)) tell(line);
    return exitCodeOf(rows, missing);
  }

  const { comparison } = study;
  const method = report.write(study, (message) => tell(`warning: ${message}`));
  const checking = { applies: bearsOnEquivalence, instanceFirst: options["instance-first"] };
  const equivalence = options.equiv && (await checkEncodings(jobs, { notion: options.equiv, ...checking }));
  if (options.outf === "2") {
    const more = { method, warnings: groupWarnings(rows), equivalence, results, report: report.page.path };
    stdout.write(`${JSON.stringify({ ...comparison, ...more }, null, 2)}\n`);
  } else {
    const lines = [...equivalenceLines(equivalence), ...comparisonLines(study), ...troubleLines(rows, true)];
    stdout.write(printedLines([...lines, `Report: ${report.page.path}`]));
  }
  const differ = comparison.disagreements.length > 0 || equivalence?.some(({ verdict }) => verdict === "different");
  return differ ? EXIT.negativeVerdict : exitCodeOf(rows, missing);
}
