import { caseOf, clockOf, isDisturbed, type Clock, type Row } from "../results/results.js";
import { casesOf, type Case } from "./cases.js";
import { cautionsOf, ignoresSeeds } from "./cautions.js";
import { findDisagreements, type Disagreement } from "./disagreements.js";
import { comparePairs, type Pair } from "./pairs.js";
import { rank, type Ranking } from "./standings.js";
import { groupBy } from "./statistics.js";
import { counted, enumerated } from "./words.js";

export interface Comparison extends Ranking {
  timeLimit: number;
  clock: Clock;
  seeds: number;
  disagreements: Disagreement[];
  families: (Ranking & { family: string })[];
  pairs: Pair[];
  /** The entries whose seeds all search alike. */
  seedsAlike: string[];
  cautions: string[];
}

/** A comparison with the runs that it rests on. */
export interface Study {
  comparison: Comparison;
  cases: Case[];
  rows: Row[];
}

/**
 * A case with a disturbed run is left out for all entries, so that none gains or loses by it. Undefined if no case is
 * left. Pre: every entry has a row for every case and seed.
 */
export function compare(all: readonly Row[], timeLimit: number): Study | undefined {
  const disturbed = new Set(all.filter(isDisturbed).map(caseOf));
  const rows = all.filter((row) => disturbed.size === 0 || !disturbed.has(caseOf(row)));
  if (rows.length === 0) return undefined;
  const cases = casesOf(rows, timeLimit);
  const ranking = rank(cases);
  const leftOut = `Faults of the surroundings leave out ${counted(disturbed.size, "instance")}: ${enumerated([...disturbed])}.`;
  const comparison: Comparison = {
    ...{ timeLimit, clock: clockOf(rows[0]), seeds: new Set(rows.map((row) => row.seed)).size },
    ...{ disagreements: findDisagreements(all), ...ranking },
    families: [...groupBy(cases, (each) => each.family)].map(([family, own]) => ({ family, ...rank(own) })),
    pairs: comparePairs(cases, ranking),
    seedsAlike: ranking.standings.map(({ entry }) => entry).filter((entry) => ignoresSeeds(entry, cases)),
    cautions: [...(disturbed.size > 0 ? [leftOut] : []), ...cautionsOf(rows)],
  };
  return { comparison, cases, rows };
}
