import { accessSync, constants, statSync } from "node:fs";
import { normalize } from "node:path";
import { inputError } from "../../base/errors.js";
import { causeOf } from "../../batch/files.js";
import type { Experiment, Shard } from "../../batch/plan.js";
import { sweep } from "../../batch/sweep.js";
import { defaultDialect, INPUT_OPTIONS } from "./input.js";
import { LIMIT_OPTIONS } from "./limits.js";
import {
  choice,
  flag,
  integer,
  parseArguments,
  repeated,
  single,
  text,
  type OptionTable,
  type OptionValues,
} from "./options.js";
import { SOLVE_OPTIONS, solveSettings } from "./solve.js";

/** What each run reads for itself. */
export const RUN_OPTIONS = {
  ...SOLVE_OPTIONS,
  ...INPUT_OPTIONS,
  answers: flag("keep the answer sets in the results"),
};

export const SWEEP_OPTION = {
  const: repeated("set a constant, or sweep it: n=8,10,12 or n=8..12", { short: "c", placeholder: "NAME=VALUES" }),
};

function shardOf(written: string): Shard | undefined {
  const [index, count] = (/^(\d+)\/(\d+)$/.exec(written) ?? []).slice(1).map(Number);
  return index >= 1 && index <= count ? { index, count } : undefined;
}

export const RESULT_OPTIONS = {
  csv: text("also write the results as a table for a spreadsheet", { placeholder: "FILE" }),
  outf: choice("2 prints the summary as JSON", ["0", "2"], "0"),
};

export const EXECUTION_OPTIONS = {
  with: repeated("a file that every run reads before its instance", { placeholder: "FILE" }),
  jobs: integer("runs at a time, here or in each Slurm task (default 1)", [1, 4096], 1, { short: "j" }),
  shard: single("do only the Ith of N shares of the work", "I/N with I from 1 to N, as in 2/8", shardOf, undefined, {
    placeholder: "I/N",
  }),
  executor: choice("where the runs are done (default local)", ["local", "slurm"], "local"),
  sbatch: repeated("options for sbatch, as in --sbatch='--partition=long --time=60'", { placeholder: "OPTIONS" }),
  "runs-per-task": integer(
    "runs in each Slurm task (default: 10 a job, or more to fit 1000 tasks)",
    [1, 1_000_000],
    undefined,
  ),
};

export const RUN_LIMITS = {
  "time-limit": { ...LIMIT_OPTIONS["time-limit"], help: "end each run after this long" },
  "memory-limit": LIMIT_OPTIONS["memory-limit"],
};

export const COMMON_OPTIONS = {
  ...RUN_OPTIONS,
  ...SWEEP_OPTION,
  ...RESULT_OPTIONS,
  ...EXECUTION_OPTIONS,
  ...RUN_LIMITS,
};

export type CommonOptions = OptionValues<typeof COMMON_OPTIONS>;

/**
 * The options of `args` that go to each run, as `--name=value` and sorted by name, so that neither their spelling nor
 * their order changes a run's hash. Those of `table` that are not a run's, and those in `except`, are left out.
 */
export function runArguments(args: readonly string[], table: OptionTable, except: string[] = []): string[] {
  const verbatim = Object.entries(table).map(([name, option]) => [
    name,
    { ...option, read: (given: string[]) => given },
  ]);
  const { options } = parseArguments(args, Object.fromEntries(verbatim) as OptionTable);
  // The default decides the outcome as a written dialect does, so it belongs in the hash.
  if (String(options.dialect) === "" && defaultDialect() !== "auto") options.dialect = [defaultDialect()];
  const names = Object.keys(RUN_OPTIONS).filter((name) => !except.includes(name));
  const written = names.sort().flatMap((name) => (options[name] as string[]).map((value) => `--${name}=${value}`));
  // Options that cannot go together are refused here, once, rather than in every row.
  const checked = parseArguments(written, RUN_OPTIONS);
  solveSettings(checked.options, checked.given);
  for (const path of checked.options.functions) sharedFile(path, "functions");
  return written;
}

/** A missing file that all runs need would spoil every row. */
export function sharedFile(path: string, option: string): string {
  try {
    accessSync(path, constants.R_OK);
  } catch (error) {
    throw inputError("invalid-option", `cannot read ${path}: ${causeOf(error)}`, `check the name after --${option}`);
  }
  if (!statSync(path).isFile())
    throw inputError("invalid-option", `${path} is not a file`, `--${option} takes one file, and may be repeated`);
  return normalize(path);
}

export function experimentBasis(options: CommonOptions): Pick<Experiment, "constants" | "limits" | "shard"> {
  const limits = { seconds: options["time-limit"], megabytes: options["memory-limit"] };
  return { constants: sweep(options.const), limits, shard: options.shard };
}
