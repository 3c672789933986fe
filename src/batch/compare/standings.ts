import type { Row } from "../results/results.js";
import { isGroundedByUs } from "../run/outside/command.js";
import { byMerit, type Case, type RatedRun } from "./cases.js";
import { differSignificantly } from "./significance.js";
import { deviation, gathered, groupBy, mean, median } from "./statistics.js";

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

function performance(runs: readonly RatedRun[]): Performance {
  const middle = median(runs.map((run) => (run.isSolved ? run.par2 : Infinity)));
  const integrals = runs.filter((run) => run.optimises).map((run) => run.primalIntegral);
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
    let [solvers, fastest] = [0, Infinity];
    attempts.forEach(({ solved, par2 }) => solved > 0 && (solvers++, (fastest = Math.min(fastest, par2))));
    attempts.forEach(({ solved, par2 }, entry) => {
      if (solved === 0 || par2 > fastest) return;
      found.get(entry)!.wins++;
      if (solvers === 1) found.get(entry)!.uniquelySolved.push(name);
    });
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
      const runs = gathered(cases, ({ attempts }) => attempts.get(entry)!.runs);
      return { entry, ...performance(runs), rows: runs.map((run) => run.row), seeds: perSeed(runs) };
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
  return {
    cases: cases.length,
    optimises,
    standings,
    virtualBest: performance(gathered(cases, (each) => each.bestAttempt.runs)),
  };
}
