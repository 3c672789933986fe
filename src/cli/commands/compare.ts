import { readFileSync } from "node:fs";
import { join } from "node:path";
import { packageFile } from "../../platform/package-file.js";
import { inputError } from "../../base/errors.js";
import { compare, type Comparison } from "../../batch/compare/comparison.js";
import { describeDisagreement } from "../../batch/compare/disagreements.js";
import { checkEncodings } from "../../batch/compare/equivalence.js";
import { DerivedFile } from "../../batch/files.js";
import { findInstances } from "../../batch/instances.js";
import { planJobs } from "../../batch/plan.js";
import { canWatchMemory } from "../../batch/run/process-memory.js";
import { reportData } from "../../batch/report/data.js";
import { REPORT_BEGINNING, reportHtml } from "../../batch/report/html.js";
import type { Row } from "../../batch/results/results.js";
import { counted, headline, standingsTable, verdicts } from "../../batch/compare/tables.js";
import { execute } from "./execution.js";
import * as shared from "../options/batch.js";
import { exitCodeOf, listed, printedLines, tableLines, troubleLines } from "../output/batch-summary.js";
import { ENTRY_OPTIONS, entriesOf } from "../options/entries.js";
import { INPUT_OPTIONS } from "../options/input.js";
import { LIMIT_OPTIONS } from "../options/limits.js";
import { equivalenceLines } from "../output/equivalence.js";
import { EXIT } from "../output/exit-codes.js";
import { printHelp, type Help } from "../output/help.js";
import { choice, integer, single, text, wantsHelp, type Arguments } from "../options/options.js";
import { noteIgnored, parseLikeClingo } from "../options/respell.js";
import { stdout } from "../output/stdout.js";

const DEFAULT_SECONDS = 60;
const PAGE_SCRIPT = packageFile("dist/report/page.js");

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
  out: text("the folder for results.jsonl and report.html; the same command resumes it", { placeholder: "FOLDER" }),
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
    Execution: { ...shared.EXECUTION_OPTIONS, "memory-limit": shared.RUN_LIMITS["memory-limit"] },
    "Each run": { ...shared.RUN_OPTIONS, ...shared.SWEEP_OPTION },
  },
  examples: [
    ["wasmodels compare graphs --encoding a.lp --encoding b.lp --out ab", "rank two encodings"],
    ["wasmodels compare programs --solver clingo=clingo --seeds 5 --out race", "race clingo"],
  ],
};

function seedsOf({ options, given }: Arguments<typeof OPTIONS>): (number | null)[] {
  if (options.seeds === undefined) return [given.has("seed") ? options.seed : null];
  if (given.has("seed"))
    throw inputError("invalid-option", "--seed and --seeds cannot go together", "leave one of them out");
  return Array.from({ length: options.seeds }, (_, i) => i + 1);
}

function bearsOnEquivalence(option: string): boolean {
  return option === "--opt-mode=ignore" || /^--([^=]*)/.exec(option)![1] in { ...INPUT_OPTIONS, ...LIMIT_OPTIONS };
}

function comparisonLines(rows: Row[], comparison: Comparison): string[] {
  const { disagreements } = comparison;
  const alarm = `DISAGREEMENT on ${counted(disagreements.length, "instance")}: the entries do not solve the same problem`;
  return [
    ...(disagreements.length > 0 ? [alarm, ...listed(disagreements.map(describeDisagreement)), ""] : []),
    ...[headline(comparison), "", ...tableLines(standingsTable(comparison)), "", ...verdicts(comparison)],
    ...troubleLines(rows, true),
  ];
}

export async function run(written: string[]): Promise<number> {
  if (wantsHelp(written)) return printHelp(HELP).then(() => 0);
  const { args, ignored, ...parsed } = await parseLikeClingo(written, OPTIONS);
  noteIgnored(ignored);
  const { options, given, operands } = parsed;
  if (!options.out)
    throw inputError("invalid-option", "compare needs a folder for its results", "add --out comparison");
  if (options.solver.length > 0 && given.has("memory-limit") && !canWatchMemory()) {
    throw inputError(
      "invalid-option",
      "the memory of an outside solver can be limited only on Linux",
      "leave --memory-limit out",
    );
  }
  if (options.equiv && options.encoding.length < 2)
    throw inputError("invalid-option", "--equiv needs two encodings", "add an --encoding");
  const [results, reportPath] = [join(options.out, "results.jsonl"), join(options.out, "report.html")];
  const files = options.with.map((path) => shared.sharedFile(path, "with"));
  const entries = entriesOf(options, shared.runArguments(args, OPTIONS, ["const", "seed"]), files);
  const instances = await findInstances(operands, [...options.encoding, ...files, options.csv ?? results]);
  const jobs = planJobs({ ...shared.experimentBasis(options), instances, entries, seeds: seedsOf(parsed) });
  const report = new DerivedFile(reportPath, "a report", REPORT_BEGINNING);
  const { rows, missing } = await execute(jobs, results, options);
  // A ranking of an unfinished comparison would favour the entries that happened to run, and a shard may be empty.
  if (missing > 0 || rows.length === 0) return exitCodeOf(rows, missing);

  const comparison = compare(rows, options["time-limit"]);
  report.write(reportHtml(reportData(rows, comparison), readFileSync(PAGE_SCRIPT, "utf8")));
  const equivalence = options.equiv && (await checkEncodings(jobs, options.equiv, bearsOnEquivalence));
  if (options.outf === "2") {
    stdout.write(`${JSON.stringify({ ...comparison, equivalence, results, report: reportPath }, null, 2)}\n`);
  } else {
    const lines = [...equivalenceLines(equivalence), ...comparisonLines(rows, comparison), `Report: ${reportPath}`];
    stdout.write(printedLines(lines));
  }
  const differ = comparison.disagreements.length > 0 || equivalence?.some(({ verdict }) => verdict === "different");
  return differ ? EXIT.negativeVerdict : exitCodeOf(rows, missing);
}
