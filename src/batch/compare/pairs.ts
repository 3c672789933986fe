/** Whether two entries differ across the instances. */
import type { Case } from "./cases.js";
import { holm, LEVEL, ratioInterval, resampledTotals, signedRanks } from "./significance.js";
import type { Ranking } from "./standings.js";
import { sum } from "./statistics.js";

/** Wilcoxon's test on one measure. */
export interface PairTest {
  /** The cases on which the first entry is the better, and the worse. */
  better: number;
  worse: number;
  /** The smaller of the two totals of ranks. */
  statistic: number;
  p: number;
  /** By Holm's method, over all pairs of entries. */
  adjustedP: number;
  /** The better entry, if the adjusted p is below 5%. */
  favours: string | null;
}

export interface Pair {
  /** In the order of the standings. */
  entries: [string, string];
  /** The second's PAR2 over the first's. */
  ratio: number;
  /** The ratio's 95% interval; null with one case. */
  interval: [number, number] | null;
  time: PairTest;
  /** Null if nothing is optimised. */
  score: PairTest | null;
}

/** With more, only the first is set against the others. */
const MOST_ENTRIES_FOR_ALL_PAIRS = 12;
/** Times are stored rounded, and a ratio needs more than 0. */
const LEAST_SECONDS = 1e-4;

export function comparePairs(cases: readonly Case[], { standings, optimises }: Ranking): Pair[] {
  const names = standings.map(({ entry }) => entry);
  const firsts = [...names.keys()].slice(0, names.length > MOST_ENTRIES_FOR_ALL_PAIRS ? 1 : undefined);
  const pairs = firsts.flatMap((a) => [...names.keys()].slice(a + 1).map((b) => [a, b]));
  const times = names.map((name) => cases.map(({ attempts }) => Math.max(attempts.get(name)!.par2, LEAST_SECONDS)));

  function tests(losses: number[][]): PairTest[] {
    const results = pairs.map(([a, b]) => signedRanks(losses[b].map((loss, i) => loss - losses[a][i])));
    const adjusted = holm(
      results.map(({ p }) => p),
      (names.length * (names.length - 1)) / 2,
    );
    return results.map(({ positive, negative, positiveRanks, negativeRanks, p }, i) => ({
      ...{ better: positive, worse: negative, statistic: Math.min(positiveRanks, negativeRanks), p },
      adjustedP: adjusted[i],
      favours: adjusted[i] < LEVEL ? names[pairs[i][positiveRanks > negativeRanks ? 0 : 1]] : null,
    }));
  }

  const onTime = tests(times);
  const onScore = optimises ? tests(names.map((name) => cases.map((each) => -each.attempts.get(name)!.score))) : [];
  const totals = cases.length > 1 ? resampledTotals(times) : undefined;
  return pairs.map(([a, b], i) => ({
    entries: [names[a], names[b]],
    ratio: sum(times[b]) / sum(times[a]),
    interval: totals ? ratioInterval(totals[b], totals[a]) : null,
    time: onTime[i],
    score: onScore[i] ?? null,
  }));
}
