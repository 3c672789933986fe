import { byEntry, par2, type Comparison, type Standing } from "./comparison.js";
import { caseOf, isSolved, type Row } from "../results/results.js";
import { groupBy } from "./statistics.js";

export interface Cell {
  text: string;
  /** What a number sorts by. Null sorts last; a cell without it sorts by its text. */
  value?: number | null;
}

export interface Table {
  head: string[];
  body: Cell[][];
}

function secondsText(seconds: number): string {
  return seconds.toFixed(seconds < 1 ? 3 : seconds < 100 ? 2 : 0);
}

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

const time = (value: number | null): Cell => ({ text: value === null ? "-" : secondsText(value), value });
const whole = (value: number | null): Cell => ({ text: value === null ? "-" : value.toFixed(0), value });

export function standingsTable({ standings }: Comparison): Table {
  const cells = ({ spread, ...standing }: Standing): Cell[] => [
    { text: standing.entry },
    { text: `${standing.solved}/${standing.runs}`, value: standing.solved },
    whole(standing.wins),
    { text: secondsText(standing.par2) + (spread === null ? "" : ` ± ${secondsText(spread)}`), value: standing.par2 },
    time(standing.medianSeconds),
    whole(standing.groundRules),
    time(standing.groundSeconds),
    time(standing.searchSeconds),
  ];
  return {
    head: ["Entry", "Solved", "Wins", "PAR2 (s)", "Median (s)", "Ground rules", "Grounding (s)", "Search (s)"],
    body: standings.map(cells),
  };
}

function resultText(runs: Row[]): string {
  const solved = runs.filter(isSolved);
  const texts = solved.map(({ status, costs, count }) =>
    status === "optimum" ? `optimum ${costs?.join(" ")}` : count ? counted(count, "answer set") : status,
  );
  const distinct = new Set(texts);
  if (solved.some(({ count }) => count)) distinct.delete("satisfiable");
  return [...distinct].join(" / ") || "unsolved";
}

/** A line for each case, with each entry's PAR2 over the seeds, or why it has solved none. */
export function casesTable(rows: readonly Row[], { standings, timeLimit }: Comparison): Table {
  const cell = (runs: Row[] = []): Cell => {
    const solved = runs.filter(isSolved).length;
    const value = par2(runs, timeLimit);
    if (solved === 0) return { text: [...new Set(runs.map(({ status }) => status))].join(", "), value };
    return { text: secondsText(value) + (solved < runs.length ? ` (${solved}/${runs.length} solved)` : ""), value };
  };
  const body = [...groupBy(rows, caseOf)].map(([name, runs]) => {
    const runsOf = byEntry(runs);
    return [{ text: name }, { text: resultText(runs) }, ...standings.map(({ entry }) => cell(runsOf.get(entry)))];
  });
  return { head: ["Instance", "Result", ...standings.map(({ entry }) => entry)], body };
}

export function headline({ standings, cases, seeds, timeLimit }: Comparison): string {
  return `${standings.length} entries, ${counted(cases, "instance")}, ${counted(seeds, "seed")}, time limit ${timeLimit} s`;
}

/** What the differences in PAR2 are worth, a sentence each. */
export function verdicts({ standings: [best, ...others], seeds }: Comparison): string[] {
  if (best.solved === 0) return ["No entry has solved anything."];
  if (seeds === 1) return ["With one seed, a difference cannot be told from noise; --seeds=5 measures it."];
  return others.map(({ entry, withinNoise, par2 }) =>
    withinNoise
      ? `The difference between ${best.entry} and ${entry} is within noise.`
      : `${best.entry} beats ${entry} by a factor of ${(par2 / best.par2).toFixed(2)} in PAR2, which is beyond noise.`,
  );
}
