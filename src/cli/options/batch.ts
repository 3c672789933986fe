import { accessSync, constants, statSync } from "node:fs";
import { normalize } from "node:path";
import { inputError } from "../../base/errors.js";
import { forInstance, isPerFamily } from "../../batch/families.js";
import { causeOf } from "../../batch/files.js";
import type { Entry, Experiment, Shard } from "../../batch/plan.js";
import { REPEATABLE, type Repeatable } from "../../batch/run/execute.js";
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
  type Option,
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

const repeatable = choice("", REPEATABLE, "error");

export const EXECUTION_OPTIONS = {
  with: repeated("a file that every run reads; {folder} and {family} stand for the instance's", {
    placeholder: "FILE",
  }),
  "instance-first": flag("read the instance before the other files, as lparse's weight and const need"),
  repeat: {
    help: "do the runs again whose rows have one of these statuses, or are from another version (outdated)",
    placeholder: "STATUS,...",
    words: REPEATABLE,
    read: (given, name) => given.flatMap((list) => list.split(",")).map((word) => repeatable.read([word], name)),
  } satisfies Option<Repeatable[]>,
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
  clock: choice("the time that is limited and compared (default wall)", ["wall", "cpu"], "wall"),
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
function sharedFile(path: string, option: string): string {
  try {
    accessSync(path, constants.R_OK);
  } catch (error) {
    throw inputError("unreadable-file", `cannot read ${path}: ${causeOf(error)}`, `check the name after --${option}`);
  }
  if (!statSync(path).isFile())
    throw inputError("unreadable-file", `${path} is not a file`, `--${option} takes one file, and may be repeated`);
  return normalize(path);
}

/** A path that differs from family to family is checked once the instances are known. */
export const sharedPath = (path: string, option: string): string =>
  isPerFamily(path) ? path : sharedFile(path, option);

export function checkFamilyFiles(paths: string[], option: string, instances: readonly string[]): void {
  for (const path of paths.filter(isPerFamily)) {
    for (const own of new Set(instances.map((instance) => forInstance(path, instance)))) sharedFile(own, option);
  }
}

export function experimentBasis(options: CommonOptions, entries: Entry[]): Omit<Experiment, "instances" | "seeds"> {
  if (options["instance-first"] && entries[0].files.length === 0) {
    const message = "--instance-first has no effect when an instance is the only file";
    throw inputError("invalid-option", message, "name the encoding with --with, or leave it out");
  }
  const limits = { seconds: options["time-limit"], megabytes: options["memory-limit"], clock: options.clock };
  return {
    entries,
    constants: sweep(options.const),
    limits,
    shard: options.shard,
    instanceFirst: options["instance-first"],
  };
}
