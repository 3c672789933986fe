import type { Comparison } from "../compare/comparison.js";
import type { Performance, Ranking, Standing } from "../compare/standings.js";
import { VIRTUAL_BEST } from "../compare/tables.js";
import { csvLines, type Cell } from "../results/csv.js";

const COLUMNS: Record<string, (line: Performance & Partial<Standing>) => Cell> = {
  entry: (line) => line.entry ?? VIRTUAL_BEST,
  runs: (line) => line.runs,
  solved: (line) => line.solved,
  wins: (line) => line.wins,
  uniquely_solved: (line) => line.uniquelySolved?.length,
  par2_seconds: (line) => line.par2,
  par2_spread: (line) => line.spread,
  median_seconds: (line) => line.medianSeconds,
  score: (line) => line.score,
  primal_integral: (line) => line.primalIntegral,
  ground_rules: (line) => line.groundRules,
  rules_counted_by: (line) => (typeof line.groundRules === "number" ? line.rulesCountedBy : null),
  ground_seconds: (line) => line.groundSeconds,
  search_seconds: (line) => line.searchSeconds,
};

const HEAD = ["family", "instances", ...Object.keys(COLUMNS)];
export const SUMMARY_BEGINNING = `\ufeff${HEAD.slice(0, 5).join()},`;

/** The standings of all instances, with no family, and then those of each family if there are several. */
export function summaryCsv(comparison: Comparison): string {
  const tidy = (cell: Cell): Cell => (typeof cell === "number" ? Number(cell.toPrecision(10)) : cell);
  const lines = ({ cases, standings, virtualBest, family }: Ranking & { family?: string }): Cell[][] =>
    [...standings, virtualBest].map((line) => [
      family,
      cases,
      ...Object.values(COLUMNS).map((cell) => tidy(cell(line))),
    ]);
  const { families } = comparison;
  return csvLines([HEAD, ...[comparison, ...(families.length > 1 ? families : [])].flatMap(lines)]);
}
