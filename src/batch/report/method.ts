/** How a study was done, in a paragraph that a paper can quote. */
import { distinct, representatives, solversOf } from "../compare/cautions.js";
import type { Study } from "../compare/comparison.js";
import { MOST_EXACT, RESAMPLES } from "../compare/significance.js";
import { groupBy } from "../compare/statistics.js";
import type { Table } from "../compare/tables.js";
import { counted, enumerated } from "../compare/words.js";
import type { Row } from "../results/results.js";
import { isGroundedByUs } from "../run/outside/command.js";

const PER_RUN_OPTION = /^--(seed|time-limit|memory-limit|clock)=/;

function setting({ comparison: { standings, cases, families, seeds }, rows }: Study): string[] {
  const solvers = solversOf(rows);
  const machines = distinct(rows, ({ processor, system }) => `${processor} (${system})`);
  const days = distinct(rows, ({ date }) => date.slice(0, 10)).sort();
  const when = days.length > 1 ? `from ${days[0]} to ${days.at(-1)}` : `on ${days[0]}`;
  const instances = counted(cases, "instance") + (families.length > 1 ? ` in ${families.length} families` : "");
  const recorded = [
    `The solvers were ${enumerated(solvers)}, with Node.js ${enumerated(distinct(rows, ({ node }) => node))}.`,
    `The runs were done on ${enumerated(machines)}, ${when}.`,
  ];
  return [
    `We ran ${standings.length} entries on ${instances}, ${seeds > 1 ? `with ${seeds} seeds each` : "once each"}.`,
    ...(solvers.length > 0 ? recorded : []),
  ];
}

function measuring({ comparison: { timeLimit, clock }, rows }: Study): string[] {
  const megabytes = Number(rows[0].options.find((option) => option.startsWith("--memory-limit="))?.split("=")[1]);
  const time = clock === "cpu" ? "CPU time (user and system, of all threads and child processes)" : "wall-clock time";
  const outside = rows.filter(({ command }) => command);
  return [
    `Each run was limited to ${timeLimit} s of ${time}${megabytes ? ` and ${megabytes} MB of memory` : ""}.`,
    `Times include reading and grounding${outside.length > 0 ? ", and the start of a process for outside solvers only" : ""}.`,
    ...(outside.some(isGroundedByUs)
      ? [
          "Where an outside solver was given a ground program or formula, the time that wasmodels took to write it counts.",
        ]
      : []),
    "PAR2 is the mean time, with an unsolved run counted as twice the limit.",
  ];
}

const QUALITY = [
  "A run's score is (b+1)/(c+1) for its cost c and the best cost b that any run found, as in the MaxSAT Evaluation's",
  "anytime track, and 0 without an answer; for negative b it is (|b|+1)/(|b|+1+c-b), and levels of lower priority add less than 1 to c.",
  "The primal integral (Berthold 2013) is the area under the relative gap to b, up to the limit.",
];

function testing({ comparison: { optimises, standings, seeds } }: Study): string[] {
  const pairs = (standings.length * (standings.length - 1)) / 2;
  return [
    `Entries were compared by Wilcoxon's two-sided signed-rank test, at the 5% level,`,
    `on each instance's PAR2${optimises ? " and on its score" : ""}${seeds > 1 ? ", as means over the seeds" : ""}.`,
    "Instances on which two entries tie, as when both time out, are dropped, and equal differences share their ranks;",
    `p is exact for up to ${MOST_EXACT} instances and from the normal approximation beyond${pairs > 1 ? `, and is adjusted for all ${pairs} pairs by Holm's method` : ""}.`,
    `Intervals for ratios of PAR2 are 95% percentile intervals from ${RESAMPLES} bootstrap resamples of the instances.`,
  ];
}

export function methodParagraph(whole: Study): string {
  const study = { ...whole, rows: representatives(whole.rows) };
  return [
    ...setting(study),
    ...measuring(study),
    ...(study.comparison.optimises ? QUALITY : []),
    ...testing(study),
  ].join(" ");
}

function recipeOf({ command, options, constants }: Row): string {
  const swept = Object.entries(constants).map(([name, value]) => `--const=${name}=${value}`);
  const own = options.filter((option) => !PER_RUN_OPTION.test(option) && !swept.includes(option));
  return [...(command ?? []), ...own].join(" ") || "defaults";
}

/** What each entry is. */
export function entriesTable({ comparison, rows }: Study): Table {
  const byEntry = groupBy(representatives(rows), (row) => row.entry);
  const body = comparison.standings.map(({ entry }) => {
    const own = byEntry.get(entry)!;
    return [entry, solversOf(own).join(", ") || "-", recipeOf(own[0])].map((text) => ({ text }));
  });
  return { head: ["Entry", "Solver", "Command and options"], body };
}
