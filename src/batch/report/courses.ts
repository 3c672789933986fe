/** Costs and gaps over time, as points to plot. */
import { medianRun, type Case } from "../compare/cases.js";
import { primalGap } from "../compare/quality.js";
import { gathered } from "../compare/statistics.js";
import { timeOf, type Moment } from "../results/results.js";
import type { Point } from "./svg.js";

/** The costs of one case over time, on the first level that varies. */
export interface Course {
  name: string;
  /** From 1; undefined if there is only one. */
  level: number | undefined;
  /** For each entry, of its median run. The last point is the run's end. */
  costs: Point[][];
  /** The best that any of those runs had proved. */
  bound: Point[];
}

const GAP_SAMPLES = 80;
const EARLIEST_SHARE = 1e-3;

/** As exact as the rows are, but for long times. */
export const short = (value: number): number =>
  value < 1 ? Math.round(value * 1e5) / 1e5 : Math.round(value * 1e3) / 1e3;

export function meanGaps(cases: readonly Case[], entry: string, limit: number): Point[] {
  const times = Array.from({ length: GAP_SAMPLES + 1 }, (_, i) => limit * EARLIEST_SHARE ** (1 - i / GAP_SAMPLES));
  const totals = times.map(() => 0);
  let runs = 0;
  for (const { best, attempts } of cases) {
    for (const { improvements } of best ? attempts.get(entry)!.runs : []) {
      if (!improvements) return [];
      let [next, gap] = [0, 1];
      for (let i = 0; i < times.length; i++) {
        while (next < improvements.length && Math.min(improvements[next].seconds, limit) <= times[i])
          gap = primalGap(improvements[next++].costs, best!);
        totals[i] += gap;
      }
      runs++;
    }
  }
  return runs === 0 ? [] : times.map((time, i) => [short(time), short(totals[i] / runs)]);
}

/** Keeps the first and the last. */
function thinned(points: Point[], most: number): Point[] {
  if (points.length <= most) return points;
  return Array.from({ length: most }, (_, i) => points[Math.round((i * (points.length - 1)) / (most - 1))]);
}

export function courseOf({ name, best, attempts }: Case, entries: string[], mostPoints: number): Course[] {
  if (!best) return [];
  const runs = entries.map((entry) => medianRun(attempts.get(entry)!));
  const moments = gathered(runs, ({ improvements }) => improvements ?? []);
  if (moments.length === 0) return [];
  const varying = best.findIndex((least, level) => moments.some(({ costs }) => costs[level] !== least));
  const level = Math.max(0, varying);
  const points = (all: Moment[], end: number): Point[] => {
    const steps = all.map(({ seconds, costs }): Point => [short(seconds), costs[level]]);
    return steps.length === 0
      ? []
      : [...thinned(steps, mostPoints), [Math.max(short(end), steps.at(-1)![0]), steps.at(-1)![1]]];
  };
  // A bound on a later level holds only once the earlier ones are settled.
  const applies = ({ costs }: Moment): boolean =>
    costs.length > level && best.slice(0, level).every((least, i) => costs[i] === least);
  const bounds: Moment[] = [];
  const proved = gathered(runs, ({ row }) => row.bounds?.filter(applies) ?? []);
  for (const moment of proved.sort((a, b) => a.seconds - b.seconds)) {
    if (moment.costs[level] > (bounds.at(-1)?.costs[level] ?? -Infinity)) bounds.push(moment);
  }
  return [
    {
      ...{ name, level: best.length > 1 ? level + 1 : undefined },
      costs: runs.map(({ row, improvements }) => points(improvements ?? [], timeOf(row))),
      bound: points(
        bounds,
        runs.reduce((last, { row }) => Math.max(last, timeOf(row)), 0),
      ),
    },
  ];
}
