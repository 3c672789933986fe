import { forInstance } from "./families.js";
import { Snapshot } from "./fingerprint.js";
import type { Clock, Label } from "./results/results.js";
import { MOST_RUNS, tooManyRuns } from "./sweep.js";

/** One way to solve the instances. */
export interface Entry {
  name: string;
  /** Read with each instance. They may name its folder or family. */
  files: string[];
  command: string[] | null;
  /** Each as `--name=value`. */
  options: string[];
}

export interface Limits {
  /** 0 for none, as is `megabytes`. */
  seconds: number;
  megabytes: number;
  /** What `seconds` count; by default the wall clock. */
  clock?: Clock;
}

export interface Job extends Label {
  limits: Limits;
}

export interface Shard {
  /** From 1. */
  index: number;
  count: number;
}

export interface Experiment {
  instances: string[];
  constants: Record<string, string>[];
  entries: Entry[];
  seeds: (number | null)[];
  limits: Limits;
  shard?: Shard;
  instanceFirst?: boolean;
}

/** The entries of a case are neighbours and share a shard, so that they meet the same machine under the same load. */
export function planJobs(experiment: Experiment): Job[] {
  const { instances, constants: combinations, entries, seeds, limits, shard, instanceFirst } = experiment;
  if (instances.length * combinations.length * entries.length * seeds.length > MOST_RUNS) throw tooManyRuns();
  const snapshot = new Snapshot();
  const cases = instances.flatMap((instance) => combinations.map((constants) => ({ instance, constants })));
  const ownCases = shard ? cases.filter((_, i) => i % shard.count === shard.index - 1) : cases;
  return ownCases.flatMap(({ instance, constants }) =>
    seeds.flatMap((seed) =>
      entries.map(({ name, command, ...entry }): Job => {
        const shared = entry.files.map((path) => forInstance(path, instance));
        const files = instanceFirst ? [instance, ...shared] : [...shared, instance];
        const options = [
          ...entry.options,
          ...Object.entries(constants).map(([constant, value]) => `--const=${constant}=${value}`),
          ...(seed === null ? [] : [`--seed=${seed}`]),
          `--time-limit=${limits.seconds}`,
          `--memory-limit=${limits.megabytes}`,
          ...(limits.clock === "cpu" ? ["--clock=cpu"] : []),
        ];
        const hash = snapshot.hash({ files, command, options });
        return { instance, entry: name, constants, seed, files, command, options, hash, limits };
      }),
    ),
  );
}
