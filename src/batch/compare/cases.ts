/** The rows of a comparison, arranged by case and entry, with what each run is worth. */
import { familyNamer } from "../families.js";
import { compareLevels } from "../results/costs.js";
import { caseOf, isFailure, isSolved, seeksOptimum, timeOf, type Moment, type Row } from "../results/results.js";
import { aligner, primalIntegral, scores } from "./quality.js";
import { groupBy, mean } from "./statistics.js";

export interface RatedRun {
  row: Row;
  isSolved: boolean;
  /** Whether any run of its case has found costs. */
  optimises: boolean;
  /** Its time, or twice the limit if it is unsolved. */
  par2: number;
  /** Where nothing is optimised, 1 if it is solved and else 0. */
  score: number;
  costs: number[] | undefined;
  /** Undefined if nothing is optimised, or if the row does not say when its costs were found. */
  improvements: Moment[] | undefined;
  primalIntegral: number | undefined;
}

/** An entry's runs on a case, and their means. */
export interface Attempt {
  runs: RatedRun[];
  solved: number;
  par2: number;
  score: number;
}

export interface Case {
  /** The instance, with its constants. */
  name: string;
  family: string;
  /** The lowest costs that any run has found. Undefined if none has found any. */
  best: number[] | undefined;
  /** The highest bound that any run has proved. */
  bound: number[] | undefined;
  attempts: Map<string, Attempt>;
  /** What the virtual best entry does. */
  bestAttempt: Attempt;
}

type Merit = Pick<Attempt, "score" | "par2">;
/** Means that differ only by the order of their terms are equal. */
const SAME_SCORE = 1e-12;

/** The best first. */
export function byMerit(optimises: boolean): (a: Merit, b: Merit) => number {
  return (a, b) => (optimises && Math.abs(a.score - b.score) > SAME_SCORE ? b.score - a.score : a.par2 - b.par2);
}

const lowest = (all: number[][]): number[] | undefined => all.toSorted(compareLevels)[0];

function rate(rows: Row[], limit: number): Pick<Case, "best" | "bound"> & { runs: RatedRun[] } {
  const optimising = rows.filter((row) => row.costs && !isFailure(row) && seeksOptimum(row));
  const aligned = aligner(optimising.map((row) => row.costs!));
  const costsOf = new Map(optimising.map((row) => [row, aligned(row.costs!)]));
  const [scoreOf, best] = [scores([...costsOf.values()]), lowest([...costsOf.values()])];
  const runs = rows.map((row): RatedRun => {
    const [costs, solved] = [costsOf.get(row), isSolved(row)];
    const recorded = costs ? row.improvements : row.improvements === undefined ? undefined : [];
    const improvements = best && recorded?.map(({ seconds, costs }) => ({ seconds, costs: aligned(costs) }));
    return {
      row,
      costs,
      improvements,
      isSolved: solved,
      optimises: best !== undefined,
      par2: solved ? timeOf(row) : 2 * limit,
      score: costs ? scoreOf.get(costs)! : Number(solved && !best),
      primalIntegral: improvements && primalIntegral(improvements, best!, limit),
    };
  });
  const proving = rows.filter((row) => best && row.lowerBound && !isFailure(row));
  const bounds = proving.map((row) => aligned(row.lowerBound!));
  return { runs, best, bound: bounds.toSorted(compareLevels).at(-1) };
}

function attemptOf(runs: RatedRun[]): Attempt {
  const [par2, score] = [mean(runs.map((run) => run.par2)), mean(runs.map((run) => run.score))];
  return { runs, solved: runs.filter((run) => run.isSolved).length, par2, score };
}

export function casesOf(rows: readonly Row[], limit: number): Case[] {
  const groups = [...groupBy(rows, caseOf)];
  const familyOf = familyNamer(groups.map(([, [row]]) => row.instance));
  return groups.map(([name, ofCase]) => {
    const { runs, best, bound } = rate(ofCase, limit);
    const attempts = new Map<string, Attempt>();
    groupBy(runs, (run) => run.row.entry).forEach((own, entry) => attempts.set(entry, attemptOf(own)));
    const [bestAttempt] = [...attempts.values()].sort(byMerit(best !== undefined));
    return { name, family: familyOf(ofCase[0].instance), best, bound, attempts, bestAttempt };
  });
}

/** Of an even number, the better of the two in the middle. */
export function medianRun({ runs }: Attempt): RatedRun {
  return runs.toSorted((a, b) => b.score - a.score || a.par2 - b.par2)[(runs.length - 1) >> 1];
}
