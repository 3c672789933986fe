import { inputError } from "../../base/errors.js";
import { csvText } from "../../batch/results/csv.js";
import { findInstances } from "../../batch/instances.js";
import type { Execution } from "../../batch/run/execute.js";
import { planJobs } from "../../batch/plan.js";
import { readRows, ResultsFile } from "../../batch/results/results-file.js";
import { groupWarnings } from "../../batch/results/warnings.js";
import { isDisturbed } from "../../batch/results/results.js";
import { cautionsOf } from "../../batch/compare/cautions.js";
import { counted } from "../../batch/compare/words.js";
import { csvBeside, execute } from "./execution.js";
import * as shared from "../options/batch.js";
import { splitSweeps, variantName, type Sweeps } from "../options/batch-sweeps.js";
import { exitCodeOf, printedLines, statusCounts, troubleLines } from "../output/batch-summary.js";
import { printHelp, type Help } from "../output/help.js";
import { flag, text, wantsHelp, type Arguments } from "../options/options.js";
import { noteIgnored, parseLikeClingo } from "../options/respell.js";
import { stdout } from "../output/stdout.js";

const OWN_OPTIONS = {
  out: text("the results, a JSON line for each run; the same command resumes it", { placeholder: "FILE" }),
  merge: flag("run nothing, but add the rows of other results files"),
  ...shared.RESULT_OPTIONS,
};

const OPTIONS = { ...shared.COMMON_OPTIONS, ...OWN_OPTIONS };

export const HELP: Help = {
  usage: "wasmodels batch INSTANCE... --out RESULTS.jsonl\n\nSolves each instance. Files, folders and globs name them.",
  groups: {
    Results: OWN_OPTIONS,
    Execution: { ...shared.EXECUTION_OPTIONS, ...shared.RUN_LIMITS },
    "Each run": { ...shared.RUN_OPTIONS, ...shared.SWEEP_OPTION },
  },
  examples: [
    ["wasmodels batch graphs --with tour.lp -j 4 --out r.jsonl", "solve a folder of instances, four at a time"],
    ["wasmodels batch queens.lp -c n=8..12 -n 0 --out r.jsonl", "count the answer sets for each n"],
    ["wasmodels batch graphs --backend=wsat --wsat-noise=0.1,0.5 --out r.jsonl", "sweep an option"],
    ["wasmodels batch --merge a.jsonl b.jsonl --out all.jsonl", "join the results of shards"],
  ],
};

function merge({ options, given, operands }: Arguments<typeof OPTIONS>, out: string): Execution {
  const idle = [...given].find((name) => !(name in OWN_OPTIONS));
  if (idle) throw inputError("invalid-option", `--${idle} has no effect with --merge`, "leave it out");
  if (operands.length === 0) throw inputError("invalid-option", "there is nothing to merge", "name results files");
  const csv = csvBeside(out, options.csv);
  const incoming = operands.flatMap(readRows);
  const results = new ResultsFile(out);
  const resumed = results.rows.length;
  try {
    for (const row of incoming) results.add(row);
  } finally {
    results.close();
  }
  csv?.write(csvText(results.rows));
  return { rows: results.rows, resumed, missing: 0 };
}

async function solveAll(
  { options, given, operands }: Arguments<typeof OPTIONS>,
  { args, variants, seeds }: Sweeps,
  out: string,
): Promise<Execution> {
  const files = options.with.map((path) => shared.sharedPath(path, "with"));
  const entries = variants.map((variant) => ({
    ...{ name: variantName("wasmodels", variant), files, command: null },
    options: shared.runArguments([...variant, ...args], OPTIONS, ["const", "seed"]),
  }));
  const instances = await findInstances(operands, [...files, out, options.csv ?? out]);
  shared.checkFamilyFiles(files, "with", instances);
  const experiment = { instances, seeds: seeds ?? [given.has("seed") ? options.seed : null] };
  return execute(planJobs({ ...shared.experimentBasis(options, entries), ...experiment }), out, options);
}

export async function run(written: string[]): Promise<number> {
  if (wantsHelp(written)) return printHelp(HELP).then(() => 0);
  const sweeps = splitSweeps(written, OPTIONS);
  const { args, ignored, ...parsed } = await parseLikeClingo(sweeps.args, OPTIONS);
  noteIgnored(ignored);
  const { out, outf, merge: merging } = parsed.options;
  if (!out) throw inputError("invalid-option", "batch needs a file for its results", "add --out results.jsonl");
  if (merging && sweeps.args.length < written.length)
    throw inputError("invalid-option", "a sweep has no effect with --merge", "leave it out");
  const { rows, resumed, missing } = merging ? merge(parsed, out) : await solveAll(parsed, { ...sweeps, args }, out);
  const [statuses, cautions] = [statusCounts(rows), cautionsOf(rows)];
  if (outf === "2") {
    const troubles = { disturbed: rows.filter(isDisturbed).length, warnings: groupWarnings(rows), cautions };
    const summary = { results: out, runs: rows.length, resumed, missing, statuses, ...troubles };
    stdout.write(`${JSON.stringify(summary, null, 2)}\n`);
  } else {
    const heading = `${counted(rows.length, "run")} in ${out}${resumed > 0 ? `, ${resumed} of them from before` : ""}`;
    const counts = Object.entries(statuses).map(([status, count]) => `${String(count).padStart(7)} ${status}`);
    const troubles = [...troubleLines(rows, sweeps.variants.length > 1), ...cautions.map((each) => `Warning: ${each}`)];
    stdout.write(printedLines([heading, ...counts, ...troubles]));
  }
  return merging ? 0 : exitCodeOf(rows, missing);
}
