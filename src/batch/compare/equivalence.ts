import { spawnSync } from "node:child_process";
import { packageFile } from "../../platform/package-file.js";
import type { Equivalence, Notion } from "../../analyse/results.js";
import { describeCounterexample } from "../../analyse/wording.js";
import type { Job } from "../plan.js";
import { caseOf } from "../results/results.js";
import { groupBy } from "./statistics.js";

const COMMAND = packageFile("dist/cli/main.cjs");

export interface EncodingVerdict {
  /** The instance, with its constants. */
  case: string;
  encodings: [string, string];
  verdict: "equivalent" | "different" | "undecided";
  /** The counterexample, or why there is no verdict. */
  details: string[];
}

/** Whether an option of a run bears on `wasmodels equiv` too. */
type OptionFilter = (option: string) => boolean;

/** Each check has a process of its own, under the limits of a run, so that a failure costs only its own verdict. */
function check(first: Job, second: Job, notion: Notion, applies: OptionFilter): EncodingVerdict {
  const encodings: [string, string] = [first.files[0], second.files[0]];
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
export function checkEncodings(jobs: readonly Job[], notion: Notion, applies: OptionFilter): EncodingVerdict[] {
  return [...groupBy(jobs, caseOf).values()].flatMap((runs) => {
    const [first, ...others] = [...groupBy(runs, ({ files }) => files[0]).values()].map(([job]) => job);
    return others.map((other) => check(first, other, notion, applies));
  });
}
