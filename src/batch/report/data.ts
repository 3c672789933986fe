import type { Attempt, Case } from "../compare/cases.js";
import type { Study } from "../compare/comparison.js";
import { describeDisagreement } from "../compare/disagreements.js";
import { VIRTUAL_BEST } from "../compare/tables.js";
import { headline, verdicts } from "../compare/verdicts.js";
import { counted, enumerated } from "../compare/words.js";
import { groupWarnings } from "../results/warnings.js";
import { courseOf, meanGaps, short, type Course } from "./courses.js";
import { methodParagraph } from "./method.js";
import { sectionsOf, type Sections } from "./sections.js";
import type { Point } from "./svg.js";

export interface Series {
  name: string;
  /** For each case, the times of the solved runs. */
  times: number[][];
  /** For each case. */
  par2: number[];
  /** The mean primal gap over time. */
  gaps: Point[];
}

/** All that the page, the plots and summary.tex show. */
export interface ReportData extends Sections {
  headline: string;
  method: string;
  timeLimit: number;
  /** The title of an axis of time. */
  unit: string;
  seeds: number;
  disagreements: string[];
  cautions: string[];
  verdicts: string[];
  /** Which instances each entry alone has solved. */
  uniques: string[];
  warnings: string[];
  cases: { name: string; family: string }[];
  series: Series[];
  virtualBest: Series;
  courses: Course[];
}

/** A page of a large study stays small enough to open. */
const MOST_POINTS = 400_000;
const MOST_WARNINGS = 20;

export function reportData(study: Study): ReportData {
  const { comparison, cases, rows } = study;
  const { timeLimit, standings, seeds, cautions } = comparison;
  const entries = standings.map(({ entry }) => entry);
  const seriesOf = (name: string, attemptOf: (of: Case) => Attempt, gaps: Point[]): Series => {
    const attempts = cases.map(attemptOf);
    const times = attempts.map(({ runs }) => runs.filter((run) => run.isSolved).map((run) => short(run.par2)));
    return { name, times, par2: attempts.map(({ par2 }) => short(par2)), gaps };
  };
  const mostPoints = Math.max(2, Math.floor(MOST_POINTS / (cases.length * (entries.length + 1))));
  const warnings = groupWarnings(rows).slice(0, MOST_WARNINGS);
  return {
    ...{ headline: headline(comparison), method: methodParagraph(study), timeLimit, seeds, cautions },
    unit: comparison.clock === "cpu" ? "CPU seconds" : "seconds",
    disagreements: comparison.disagreements.map(describeDisagreement),
    verdicts: verdicts(comparison),
    uniques: standings
      .filter(({ uniquelySolved }) => uniquelySolved.length > 0)
      .map(({ entry, uniquelySolved }) => `Only ${entry} solves ${enumerated(uniquelySolved)}.`),
    warnings: warnings.map(({ runs, text }) => `${counted(runs, "run")}: ${text}`),
    cases: cases.map(({ name, family }) => ({ name, family })),
    series: entries.map((entry) =>
      seriesOf(entry, (each) => each.attempts.get(entry)!, meanGaps(cases, entry, timeLimit)),
    ),
    virtualBest: seriesOf(VIRTUAL_BEST, (each) => each.bestAttempt, []),
    courses: cases.flatMap((each) => courseOf(each, entries, mostPoints)),
    ...sectionsOf(study),
  };
}
