/** What each plot shows. `chosen` has the numbers of the cases that it covers. */
import { gathered } from "../compare/statistics.js";
import type { Course } from "./courses.js";
import type { ReportData, Series } from "./data.js";
import type { Axis, Curve, Plot, Point } from "./svg.js";

/** First answers can cost orders of magnitude more than the last. */
const WIDEST_LINEAR_RATIO = 30;

const timeAxis = (title: string, covers: number[]): Axis => ({ title, isLogarithmic: true, covers });

const solvedTimes = ({ times }: Series, chosen: number[]): number[] =>
  Array.from(new Float64Array(gathered(chosen, (i) => times[i])).sort());

/** The entries, and then the virtual best. */
function curves(data: ReportData, joined: Curve["joined"], pointsOf: (series: Series) => Point[]): Curve[] {
  const own = data.series.map((series, look) => ({ name: series.name, points: pointsOf(series), joined, look }));
  const points = pointsOf(data.virtualBest);
  return points.length > 0 ? [...own, { name: data.virtualBest.name, points, joined }] : own;
}

export function cactus(data: ReportData, chosen: number[]): Plot {
  return {
    title: "Cactus plot",
    x: { title: "runs solved", isWhole: true, covers: [0, chosen.length * data.seeds] },
    y: timeAxis(data.unit, [data.timeLimit]),
    curves: curves(data, "straight", (series) => solvedTimes(series, chosen).map((time, i) => [i + 1, time])),
  };
}

/** Liu 2006, §5.1: the share of all runs that are solved within each time. */
export function distributions(data: ReportData, chosen: number[]): Plot {
  const start = Math.min(
    data.timeLimit / 10,
    ...data.series.flatMap((series) => solvedTimes(series, chosen).slice(0, 1)),
  );
  const steps = (series: Series): Point[] => {
    const times = solvedTimes(series, chosen);
    const share = (solved: number): number => solved / (chosen.length * data.seeds);
    const end: Point = [Math.max(data.timeLimit, times.at(-1) ?? 0), share(times.length)];
    return [[start, 0], ...times.map((time, i): Point => [time, share(i + 1)]), end];
  };
  return {
    title: "Run-time distributions",
    x: timeAxis(data.unit, []),
    y: { title: "share of runs solved", covers: [0, 1] },
    curves: curves(data, "stepped", steps),
  };
}

export function scatter({ cases }: ReportData, chosen: number[], across: Series, up: Series): Plot {
  const points = chosen.map((i): Point => [across.par2[i], up.par2[i]]);
  const all = points.flat();
  const ends = [all.reduce((a, b) => Math.min(a, b)), all.reduce((a, b) => Math.max(a, b))];
  const labels = chosen.map((i) => `${cases[i].name}: ${across.par2[i]} s, ${up.par2[i]} s`);
  return {
    title: "Head to head",
    x: timeAxis(`${across.name}: PAR2 (s)`, ends),
    y: timeAxis(`${up.name}: PAR2 (s)`, ends),
    curves: [
      { points, joined: "not", look: 0, labels },
      { points: ends.map((end) => [end, end]), joined: "straight" },
    ],
  };
}

export function gaps(data: ReportData): Plot {
  return {
    title: "Gap over time",
    x: timeAxis(data.unit, []),
    y: { title: "mean gap to the best costs", covers: [0, 1] },
    curves: curves(data, "stepped", (series) => series.gaps),
  };
}

export function costs({ series, unit }: ReportData, { name, level, costs, bound }: Course): Plot {
  const values = costs.flat().map(([, cost]) => cost);
  const [least, most] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  const isLogarithmic = least > 0 && most > WIDEST_LINEAR_RATIO * least;
  // A trivial bound far below would flatten the costs.
  const floor = isLogarithmic ? least / WIDEST_LINEAR_RATIO : least - Math.max(most - least, Math.abs(least));
  const shownBound = bound.filter(([, cost]) => cost >= floor);
  return {
    title: name,
    x: timeAxis(unit, []),
    y: { title: level ? `cost on level ${level}` : "cost", isLogarithmic, isWhole: true },
    curves: [
      ...costs.map((points, look): Curve => ({ name: series[look].name, points, joined: "stepped", look })),
      ...(shownBound.length > 0 ? [{ name: "best bound", points: shownBound, joined: "stepped" } as const] : []),
    ],
  };
}
