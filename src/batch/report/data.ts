import { medianRun, type Attempt, type Case } from "../compare/cases.js";
import type { Study } from "../compare/comparison.js";
import { describeDisagreement } from "../compare/disagreements.js";
import { primalGap } from "../compare/quality.js";
import { gathered } from "../compare/statistics.js";
import * as tables from "../compare/tables.js";
import { headline, verdicts } from "../compare/verdicts.js";
import { counted, enumerated } from "../compare/words.js";
import { timeOf, type Moment } from "../results/results.js";
import { groupWarnings } from "../results/warnings.js";
import { entriesTable, methodParagraph } from "./method.js";
import type { Point } from "./svg.js";

export interface Series {
  name: string;
  /** For each case, the times of the solved runs. */
  times: number[][];
  /** For each case. */
  par2: number[];
  /** The mean primal gap over time. */
  gaps: Point[];
}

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

export interface TitledTable {
  id: string;
  title: string;
  note: string;
  table: tables.Table;
}

/** All that the page, the plots and summary.tex show. */
export interface ReportData {
  headline: string;
  method: string;
  timeLimit: number;
  /** The title of an axis of time. */
  unit: string;
  seeds: number;
  disagreements: string[];
  cautions: string[];
  verdicts: string[];
  /** Which instances each entry alone has solved. */
  uniques: string[];
  warnings: string[];
  cases: { name: string; family: string }[];
  series: Series[];
  virtualBest: Series;
  courses: Course[];
  standings: TitledTable;
  pairs: TitledTable;
  entries: TitledTable;
  /** Empty with one family. */
  overviews: TitledTable[];
  families: TitledTable[];
  instances: TitledTable[];
}

/** A page of a large study stays small enough to open. */
const MOST_POINTS = 400_000;
const MOST_WARNINGS = 20;
const GAP_SAMPLES = 80;
const EARLIEST_SHARE = 1e-3;

/** As exact as the rows are, but for long times. */
const short = (value: number): number => (value < 1 ? Math.round(value * 1e5) / 1e5 : Math.round(value * 1e3) / 1e3);

function meanGaps(cases: readonly Case[], entry: string, limit: number): Point[] {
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

function courseOf({ name, best, attempts }: Case, entries: string[], mostPoints: number): Course[] {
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
  for (const moment of runs
    .flatMap(({ row }) => row.bounds?.filter(applies) ?? [])
    .sort((a, b) => a.seconds - b.seconds)) {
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

function titledTables(
  study: Study,
): Pick<ReportData, "standings" | "pairs" | "entries" | "overviews" | "families" | "instances"> {
  const { comparison } = study;
  const { optimises, seeds } = comparison;
  const families = comparison.families.length > 1 ? comparison.families : [];
  const titled = (id: string, title: string, table: tables.Table, ...notes: (string | false)[]): TitledTable => ({
    ...{ id, title, table },
    note: notes.filter(Boolean).join(" "),
  });
  const standings = titled(
    "standings",
    "Standings",
    tables.standingsTable(comparison),
    optimises &&
      "Ranked by score, which is 1 for the best costs found. A lower primal integral means good costs sooner.",
    `PAR2 is the mean time, with an unsolved run counted as twice the limit${seeds > 1 ? "; ± is its standard deviation over the seeds" : ""}.`,
    "Wins are the instances that no entry solves faster, and unique are those that no other solves.",
    `Rules, grounding and search are medians${comparison.clock === "cpu" ? ", the last two of wall time" : ""}.`,
    "The virtual best takes the best entry on each instance.",
  );
  const pairs = titled(
    "pairs",
    "Pairs of entries",
    tables.pairsTable(comparison),
    "The ratio of PAR2 with its bootstrap interval, the instances on which each is better, and p by Wilcoxon's signed",
    "ranks with Holm's correction. Bold is significant at the 5% level.",
  );
  const overview = (shows: "solved" | "score", title: string, note: string): TitledTable[] =>
    families.length > 0 ? [titled(`families-${shows}`, title, tables.familiesTable(comparison, shows), note)] : [];
  const costsNote = [
    "The best costs and bound of any run, and the gap between them.",
    `Then each entry's ${seeds > 1 ? "median " : ""}costs, with their gap to the best; * is a proved optimum.`,
  ];
  return {
    ...{ standings, pairs, entries: titled("entries", "Entries", entriesTable(study)) },
    overviews: [
      ...(optimises ? overview("score", "Scores by family", "Each entry's mean score.") : []),
      ...overview("solved", "Solved/wins by family", "Each entry's solved runs, and after the stroke its wins."),
    ],
    families: families.map((each, i) =>
      titled(
        `family-${i + 1}`,
        `${each.family} (${counted(each.cases, "instance")})`,
        tables.standingsTable(each, true),
      ),
    ),
    instances: [
      ...(optimises ? [titled("costs", "Costs by instance", tables.costsTable(study), ...costsNote)] : []),
      titled(
        "cases",
        "Times by instance",
        tables.timesTable(study),
        `Seconds${seeds > 1 ? ", as PAR2 over the seeds" : ""}.`,
      ),
    ],
  };
}

export function reportData(study: Study): ReportData {
  const { comparison, cases, rows } = study;
  const { timeLimit, standings, seeds, cautions } = comparison;
  const entries = standings.map(({ entry }) => entry);
  const seriesOf = (name: string, attemptOf: (of: Case) => Attempt, gaps: Point[]): Series => {
    const attempts = cases.map(attemptOf);
    const times = attempts.map(({ runs }) => runs.filter((run) => run.isSolved).map((run) => short(run.par2)));
    return { name, times, par2: attempts.map(({ par2 }) => short(par2)), gaps };
  };
  const mostPoints = Math.max(2, Math.floor(MOST_POINTS / (cases.length * (entries.length + 1))));
  const warnings = groupWarnings(rows).slice(0, MOST_WARNINGS);
  return {
    ...{ headline: headline(comparison), method: methodParagraph(study), timeLimit, seeds, cautions },
    unit: comparison.clock === "cpu" ? "CPU seconds" : "seconds",
    disagreements: comparison.disagreements.map(describeDisagreement),
    verdicts: verdicts(comparison),
    uniques: standings
      .filter(({ uniquelySolved }) => uniquelySolved.length > 0)
      .map(({ entry, uniquelySolved }) => `Only ${entry} solves ${enumerated(uniquelySolved)}.`),
    warnings: warnings.map(({ runs, text }) => `${counted(runs, "run")}: ${text}`),
    cases: cases.map(({ name, family }) => ({ name, family })),
    series: entries.map((entry) =>
      seriesOf(entry, (each) => each.attempts.get(entry)!, meanGaps(cases, entry, timeLimit)),
    ),
    virtualBest: seriesOf(tables.VIRTUAL_BEST, (each) => each.bestAttempt, []),
    courses: cases.flatMap((each) => courseOf(each, entries, mostPoints)),
    ...titledTables(study),
  };
}
