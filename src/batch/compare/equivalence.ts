import { execFile } from "node:child_process";
import { Interrupted } from "../../base/errors.js";
import { packageFile } from "../../platform/package-file.js";
import type { Equivalence, Notion } from "../../analyse/results.js";
import { describeCounterexample } from "../../analyse/wording.js";
import type { Job } from "../plan.js";
import { caseOf } from "../results/results.js";
import { stopSignal } from "../run/stop-signal.js";
import { groupBy } from "./statistics.js";

const COMMAND = packageFile("dist/cli/main.cjs");

export interface EncodingVerdict {
  /** The instance, with its constants. */
  case: string;
  encodings: [string, string];
  verdict: "equivalent" | "different" | "undecided";
  /** As in `Equivalence`. */
  vacuous?: true;
  /** The counterexample, or why there is no verdict. */
  details: string[];
}

export interface EquivalenceSettings {
  notion: Notion;
  /** Whether an option of a run bears on `wasmodels equiv` too. */
  applies(option: string): boolean;
  instanceFirst: boolean;
}

/** Each check has a process of its own, under the limits of a run, so that a failure costs only its own verdict. */
async function check(
  first: Job,
  second: Job,
  { notion, applies, instanceFirst }: EquivalenceSettings,
  signal: AbortSignal,
): Promise<EncodingVerdict> {
  const at = Number(instanceFirst);
  const encodings: [string, string] = [first.files[at], second.files[at]];
  const others = first.files.flatMap((file, i) => (i === at ? [] : `--${i < at ? "before" : "with"}=${file}`));
  const options = [...first.options.filter(applies), ...others];
  const args = [COMMAND, "equiv", "--outf=2", `--notion=${notion}`, ...options, "--warn=none", "--", ...encodings];
  const [stdout, stderr] = await new Promise<string[]>((resolve) => {
    execFile(process.execPath, args, { maxBuffer: 2 ** 30, signal }, (_, ...output) => resolve(output));
  });
  const about = { case: caseOf(first), encodings };
  if (!stdout || signal.aborted)
    return { ...about, verdict: "undecided", details: [stderr.split("\n")[0].replace("wasmodels: error: ", "")] };
  const { counterexample, vacuous, notes } = JSON.parse(stdout) as Equivalence;
  if (!counterexample) return { ...about, verdict: "equivalent", vacuous, details: notes };
  return {
    ...about,
    verdict: "different",
    details: [...describeCounterexample(counterexample, encodings, true), ...notes],
  };
}

/**
 * Compares the first encoding with each other one, on each case. Pre: but for the instance, a job's first file is its encoding.
 * Throws `Interrupted` if a signal comes.
 */
export async function checkEncodings(jobs: readonly Job[], settings: EquivalenceSettings): Promise<EncodingVerdict[]> {
  const signal = stopSignal();
  const verdicts: EncodingVerdict[] = [];
  for (const runs of groupBy(jobs, caseOf).values()) {
    const [first, ...others] = [...groupBy(runs, ({ files }) => files[Number(settings.instanceFirst)]).values()].map(
      ([job]) => job,
    );
    for (const other of others) {
      verdicts.push(await check(first, other, settings, signal));
      if (signal.aborted) throw new Interrupted("signal");
    }
  }
  return verdicts;
}
