import { byEntry, par2, type Comparison } from "../compare/comparison.js";
import { describeDisagreement } from "../compare/disagreements.js";
import { caseOf, isSolved, type Row } from "../results/results.js";
import { groupBy } from "../compare/statistics.js";
import { casesTable, headline, standingsTable, verdicts, type Table } from "../compare/tables.js";

export interface Series {
  name: string;
  runs: number;
  /** Of the solved runs, the shortest first. */
  times: number[];
  /** For each case. */
  par2: number[];
}

/** All that the page shows. */
export interface ReportData {
  headline: string;
  timeLimit: number;
  disagreements: string[];
  verdicts: string[];
  caseNames: string[];
  series: Series[];
  standings: Table;
  cases: Table;
}

export function reportData(rows: readonly Row[], comparison: Comparison): ReportData {
  const { timeLimit, standings, disagreements } = comparison;
  const caseNames = [...groupBy(rows, caseOf).keys()];
  const runsOf = byEntry(rows);
  const series = standings.map(({ entry }): Series => {
    const runs = runsOf.get(entry) ?? [];
    const ofCase = groupBy(runs, caseOf);
    const times = runs.filter(isSolved).map((row) => row.seconds.total);
    return {
      name: entry,
      runs: runs.length,
      times: times.sort((a, b) => a - b),
      par2: caseNames.map((name) => par2(ofCase.get(name) ?? [], timeLimit)),
    };
  });
  return {
    ...{ headline: headline(comparison), timeLimit, caseNames, series },
    disagreements: disagreements.map(describeDisagreement),
    verdicts: verdicts(comparison),
    standings: standingsTable(comparison),
    cases: casesTable(rows, comparison),
  };
}
