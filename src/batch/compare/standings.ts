import { timeOf, type Row } from "../results/results.js";
import { isGroundedByUs } from "../run/outside/command.js";
import type { Attempt, Case, RatedRun } from "./cases.js";
import { differSignificantly } from "./significance.js";
import { deviation, groupBy, mean, median } from "./statistics.js";

/** What an entry, or the best entry of each case, has achieved. */
export interface Performance {
  runs: number;
  solved: number;
  /** The mean time, with an unsolved run counted as twice the time limit. */
  par2: number;
  /** Null if the median run is unsolved. */
  medianSeconds: number | null;
  /** The mean over the runs, from 0 to 1. */
  score: number;
  /** The mean over the runs that optimise, in seconds; null if there are none, or one lacks the times of its costs. */
  primalIntegral: number | null;
}

export interface Standing extends Performance {
  entry: string;
  /** The cases that no other entry solves faster. */
  wins: number;
  /** The cases that no other entry solves. */
  uniquelySolved: string[];
  /** The standard deviation of PAR2 from seed to seed; null with one seed. */
  spread: number | null;
  /** Whether the gap in PAR2 to the first entry could be chance; null for that entry, and with one seed. */
  withinNoise: boolean | null;
  /** Medians over the runs that report them. */
  groundRules: number | null;
  groundSeconds: number | null;
  searchSeconds: number | null;
  /** Each grounder counts rules in its own way. */
  rulesCountedBy: string;
}

export interface Ranking {
  cases: number;
  /** Whether any run has found costs. */
  optimises: boolean;
  /** The best first: by score where something is optimised, and then by PAR2. */
  standings: Standing[];
  virtualBest: Performance;
}

type Merit = Pick<Attempt, "score" | "par2">;
/** Means that differ only by the order of their terms are equal. */
const SAME_SCORE = 1e-12;

function byMerit(optimises: boolean): (a: Merit, b: Merit) => number {
  return (a, b) => (optimises && Math.abs(a.score - b.score) > SAME_SCORE ? b.score - a.score : a.par2 - b.par2);
}

export const bestAttempt = ({ attempts, best }: Case): Attempt => [...attempts.values()].sort(byMerit(!!best))[0];

function performance(cases: readonly Case[], attemptOf: (of: Case) => Attempt): Performance {
  const runs = cases.flatMap((each) => attemptOf(each).runs);
  const middle = median(runs.map((run) => (run.isSolved ? timeOf(run.row) : Infinity)));
  const integrals = cases.flatMap((each) => (each.best ? attemptOf(each).runs.map((run) => run.primalIntegral) : []));
  return {
    runs: runs.length,
    solved: runs.filter((run) => run.isSolved).length,
    par2: mean(runs.map((run) => run.par2)),
    medianSeconds: middle === Infinity ? null : middle,
    score: mean(runs.map((run) => run.score)),
    primalIntegral: integrals.length === 0 || integrals.includes(undefined) ? null : mean(integrals as number[]),
  };
}

/** For each entry, the cases that it wins and those that it alone solves. */
function victories(cases: readonly Case[], entries: string[]): Map<string, Pick<Standing, "wins" | "uniquelySolved">> {
  const found = new Map(entries.map((entry) => [entry, { wins: 0, uniquelySolved: [] as string[] }]));
  for (const { name, attempts } of cases) {
    const solvers = [...attempts].filter(([, { solved }]) => solved > 0);
    const fastest = solvers.reduce((least, [, { par2 }]) => Math.min(least, par2), Infinity);
    for (const [entry, { par2 }] of solvers) found.get(entry)!.wins += Number(par2 === fastest);
    if (solvers.length === 1) found.get(solvers[0][0])!.uniquelySolved.push(name);
  }
  return found;
}

function counterOfRules(row: Row): string {
  return isGroundedByUs(row) ? "wasmodels" : (row.environment?.solver ?? row.command![0]).split(" ")[0];
}

/** Pre: there is a case, and every entry has a run for every case and seed. */
export function rank(cases: readonly Case[]): Ranking {
  const optimises = cases.some(({ best }) => best);
  const entries = [...cases[0].attempts.keys()];
  const won = victories(cases, entries);
  const perSeed = (runs: RatedRun[]): number[] =>
    [...groupBy(runs, (run) => run.row.seed).values()].map((ofSeed) => mean(ofSeed.map((run) => run.par2)));
  const ranked = entries
    .map((entry) => {
      const attemptOf = ({ attempts }: Case): Attempt => attempts.get(entry)!;
      const runs = cases.flatMap((each) => attemptOf(each).runs);
      return { entry, ...performance(cases, attemptOf), rows: runs.map((run) => run.row), seeds: perSeed(runs) };
    })
    .sort(byMerit(optimises));
  const standings = ranked.map(({ rows, seeds, ...own }, place): Standing => ({
    ...{ ...own, ...won.get(own.entry)! },
    spread: seeds.length > 1 ? deviation(seeds) : null,
    withinNoise: seeds.length > 1 && place > 0 ? !differSignificantly(seeds, ranked[0].seeds) : null,
    groundRules: median(rows.map((row) => row.size?.rules)),
    groundSeconds: median(rows.map((row) => row.seconds.ground)),
    searchSeconds: median(rows.map((row) => row.seconds.search)),
    rulesCountedBy: counterOfRules(rows[0]),
  }));
  return { cases: cases.length, optimises, standings, virtualBest: performance(cases, bestAttempt) };
}
