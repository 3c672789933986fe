import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import type { Equivalence, Notion } from "../analyse/results.js";
import { describeCounterexample } from "../analyse/wording.js";
import type { Job } from "../batch/plan.js";
import { caseOf } from "../batch/results.js";
import { groupBy } from "../batch/statistics.js";
import { counted } from "../batch/tables.js";
import { listed } from "./batch-summary.js";
import { INPUT_OPTIONS } from "./input.js";
import { LIMIT_OPTIONS } from "./limits.js";

const COMMAND = fileURLToPath(new URL("../../dist/cli/main.cjs", import.meta.url));

export interface EncodingVerdict {
  /** The instance, with its constants. */
  case: string;
  encodings: [string, string];
  verdict: "equivalent" | "different" | "undecided";
  /** The counterexample, or why there is no verdict. */
  details: string[];
}

/** Each check has a process of its own, under the limits of a run, so that a failure costs only its own verdict. */
function check(first: Job, second: Job, notion: Notion): EncodingVerdict {
  const encodings: [string, string] = [first.files[0], second.files[0]];
  const applies = (option: string): boolean =>
    option === "--opt-mode=ignore" || /^--([^=]*)/.exec(option)![1] in { ...INPUT_OPTIONS, ...LIMIT_OPTIONS };
  const options = [...first.options.filter(applies), ...first.files.slice(1).map((file) => `--with=${file}`)];
  const args = [COMMAND, "equiv", "--outf=2", `--notion=${notion}`, ...options, "--warn=none", "--", ...encodings];
  const { stdout, stderr } = spawnSync(process.execPath, args, {
    encoding: "utf8",
    maxBuffer: 2 ** 30,
    stdio: ["ignore", "pipe", "pipe"],
  });
  const about = { case: caseOf(first), encodings };
  if (!stdout)
    return { ...about, verdict: "undecided", details: [stderr.split("\n")[0].replace("wasmodels: error: ", "")] };
  const { counterexample, notes } = JSON.parse(stdout) as Equivalence;
  if (!counterexample) return { ...about, verdict: "equivalent", details: notes };
  return { ...about, verdict: "different", details: [...describeCounterexample(counterexample, encodings), ...notes] };
}

/** Compares the first encoding with each other one, on each case. Pre: a job's first file is its encoding. */
export function checkEncodings(jobs: readonly Job[], notion: Notion): EncodingVerdict[] {
  return [...groupBy(jobs, caseOf).values()].flatMap((runs) => {
    const [first, ...others] = [...groupBy(runs, ({ files }) => files[0]).values()].map(([job]) => job);
    return others.map((other) => check(first, other, notion));
  });
}

export function equivalenceLines(verdicts: readonly EncodingVerdict[] | undefined): string[] {
  if (!verdicts) return [];
  const headings = { different: "NOT EQUIVALENT", undecided: "Equivalence undecided", equivalent: "Equivalent" };
  return Object.entries(headings).flatMap(([kind, heading]) => {
    const some = verdicts.filter(({ verdict }) => verdict === kind);
    const lines =
      kind === "equivalent"
        ? []
        : some.map((each) => `${each.case}: ${each.details.map((line) => line.trim()).join(" ")}`);
    return some.length === 0
      ? []
      : [`${heading} in ${some.length} of ${counted(verdicts.length, "check")}`, ...listed(lines), ""];
  });
}
