import { findDisagreements, type Disagreement } from "./disagreements.js";
import { caseOf, isSolved, type Row } from "../results/results.js";
import { deviation, differSignificantly, groupBy, mean, median } from "./statistics.js";

export interface Standing {
  entry: string;
  runs: number;
  solved: number;
  /** The cases that no other entry solves faster. */
  wins: number;
  /** The mean time, with an unsolved run counted as twice the time limit. */
  par2: number;
  /** The standard deviation of PAR2 from seed to seed; null with one seed. */
  spread: number | null;
  /** Whether the gap to the best entry could be chance; null for that entry, and with one seed. */
  withinNoise: boolean | null;
  /** Null if the median run is unsolved. */
  medianSeconds: number | null;
  /** Medians over the runs that report them. */
  groundRules: number | null;
  groundSeconds: number | null;
  searchSeconds: number | null;
}

export interface Comparison {
  timeLimit: number;
  cases: number;
  seeds: number;
  disagreements: Disagreement[];
  /** The lowest PAR2 first. */
  standings: Standing[];
}

export function par2(rows: readonly Row[], timeLimit: number): number {
  return mean(rows.map((row) => (isSolved(row) ? row.seconds.total : 2 * timeLimit)));
}

export const byEntry = (rows: readonly Row[]): Map<string, Row[]> => groupBy(rows, (row) => row.entry);

function winners(rowsOfCase: Row[], timeLimit: number): string[] {
  const solvers = [...byEntry(rowsOfCase)].filter(([, runs]) => runs.some(isSolved));
  const best = Math.min(...solvers.map(([, runs]) => par2(runs, timeLimit)));
  return solvers.filter(([, runs]) => par2(runs, timeLimit) === best).map(([entry]) => entry);
}

/** Pre: every entry has a row for every case and seed. */
export function compare(rows: readonly Row[], timeLimit: number): Comparison {
  const cases = [...groupBy(rows, caseOf).values()];
  const wins = cases.flatMap((runs) => winners(runs, timeLimit));
  const seeds = new Set(rows.map((row) => row.seed)).size;
  const perSeed = (runs: Row[]): number[] =>
    [...groupBy(runs, (row) => row.seed).values()].map((ofSeed) => par2(ofSeed, timeLimit));
  const ranked = [...byEntry(rows)].sort(([, a], [, b]) => par2(a, timeLimit) - par2(b, timeLimit));
  const standings = ranked.map(([entry, runs], rank): Standing => {
    const middle = median(runs.map((row) => (isSolved(row) ? row.seconds.total : Infinity)));
    return {
      entry,
      runs: runs.length,
      solved: runs.filter(isSolved).length,
      wins: wins.filter((winner) => winner === entry).length,
      par2: par2(runs, timeLimit),
      spread: seeds > 1 ? deviation(perSeed(runs)) : null,
      withinNoise: seeds > 1 && rank > 0 ? !differSignificantly(perSeed(runs), perSeed(ranked[0][1])) : null,
      medianSeconds: middle === Infinity ? null : middle,
      groundRules: median(runs.map((row) => row.size?.rules)),
      groundSeconds: median(runs.map((row) => row.seconds.ground)),
      searchSeconds: median(runs.map((row) => row.seconds.search)),
    };
  });
  return { timeLimit, cases: cases.length, seeds, disagreements: findDisagreements(rows), standings };
}
