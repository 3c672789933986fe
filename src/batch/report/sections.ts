/** The tables of a report, with their titles and notes. */
import type { Study } from "../compare/comparison.js";
import * as tables from "../compare/tables.js";
import { counted } from "../compare/words.js";
import { entriesTable } from "./method.js";

export interface TitledTable {
  id: string;
  title: string;
  note: string;
  table: tables.Table;
}

export interface Sections {
  standings: TitledTable;
  pairs: TitledTable;
  entries: TitledTable;
  /** Empty with one family. */
  overviews: TitledTable[];
  families: TitledTable[];
  instances: TitledTable[];
}

export function sectionsOf(study: Study): Sections {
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
