/** How good costs are, beside the best that are known. */
import { compareLevels } from "../results/costs.js";
import type { Moment } from "../results/results.js";
import { groupBy } from "./statistics.js";

/**
 * A level whose statement grounds to nothing is missing under some encodings and 0 under others. The function that is
 * returned drops such levels, and makes all costs equally long.
 */
export function aligner(all: readonly number[][]): (costs: number[]) => number[] {
  const longest = all.reduce((most, { length }) => Math.max(most, length), 0);
  const full = all.filter(({ length }) => length === longest);
  if (full.length === all.length) return (costs) => costs;
  const isUsed = (_: number, level: number): boolean => full.some((costs) => costs[level] !== 0);
  return (costs) => {
    const kept = costs.length === longest ? costs.filter(isUsed) : costs;
    return Array.from({ length: longest }, (_, level) => kept[level] ?? 0);
  };
}

/**
 * The MaxSAT Evaluation's (best + 1) / (cost + 1), written with |best| and the excess over it so that it holds for
 * negative costs. The later levels add less than 1 to the excess: what they lose among the costs that agree so far.
 * So lower costs always score higher. Pre: all are equally long.
 */
export function scores(all: readonly number[][], level = 0): Map<number[], number> {
  if (level >= (all[0]?.length ?? 0)) return new Map(all.map((costs) => [costs, 1]));
  const groups = groupBy(all, (costs) => costs[level]);
  const best = [...groups.keys()].reduce((a, b) => Math.min(a, b));
  const scale = Math.abs(best) + 1;
  const found = new Map<number[], number>();
  for (const [cost, group] of groups) {
    for (const [costs, later] of scores(group, level + 1)) found.set(costs, scale / (scale + cost - best + 1 - later));
  }
  return found;
}

/** Berthold 2013, on the first level that differs. It is 1 without an answer, and between costs of opposite signs. */
export function primalGap(costs: readonly number[] | undefined, best: readonly number[]): number {
  if (!costs) return 1;
  if (compareLevels(costs, best) <= 0) return 0;
  const level = costs.findIndex((cost, i) => cost !== best[i]);
  const [cost, least] = [costs[level], best[level]];
  return cost * least < 0 ? 1 : (cost - least) / Math.max(Math.abs(cost), Math.abs(least));
}

/** The area under the primal gap, from the start to the limit. */
export function primalIntegral(improvements: readonly Moment[], best: readonly number[], limit: number): number {
  let [area, since, gap] = [0, 0, 1];
  for (const { seconds, costs } of improvements) {
    const until = Math.min(seconds, limit);
    [area, since, gap] = [area + gap * (until - since), until, primalGap(costs, best)];
  }
  return area + gap * (limit - since);
}
