/** The tables of a comparison, for the terminal, the page and TeX alike. */
import { medianRun, type Attempt, type Case } from "./cases.js";
import type { Comparison, Study } from "./comparison.js";
import type { PairTest } from "./pairs.js";
import { primalGap } from "./quality.js";
import type { Performance, Ranking, Standing } from "./standings.js";
import { counted, percentText, pText, ratioText, secondsText } from "./words.js";

export interface Cell {
  text: string;
  /** What a number sorts by. Null sorts last; a cell without it sorts by its text. */
  value?: number | null;
  /** The best of its line. */
  isBest?: true;
}

export interface Table {
  head: string[];
  body: Cell[][];
  /** A last line that stands apart. */
  foot?: Cell[];
}

export const VIRTUAL_BEST = "virtual best";

const figure = (value: number | null | undefined, write: (value: number) => string): Cell =>
  value === null || value === undefined ? { text: "-", value: null } : { text: write(value), value };
const time = (value: number | null | undefined): Cell => figure(value, secondsText);
const whole = (value: number | null | undefined): Cell => figure(value, (number) => number.toFixed(0));
const scoreText = (score: number): string => score.toFixed(score < 1 && score >= 0.9995 ? 6 : 3);

/** Marks the lowest values, of those that `counts`. */
function withBest(cells: Cell[], counts: (place: number) => boolean): Cell[] {
  const least = cells.reduce((low, { value }, i) => (counts(i) ? Math.min(low, value ?? Infinity) : low), Infinity);
  return cells.map((cell, i) => (counts(i) && cell.value === least ? { ...cell, isBest: true } : cell));
}

type Line = Performance & Partial<Standing>;
type Column = [head: string, cell: (line: Line) => Cell];

/** A column for each grounder, since their counts do not compare. */
function ruleColumns(standings: Standing[]): Column[] {
  const counters = new Set(standings.flatMap((each) => (each.groundRules === null ? [] : each.rulesCountedBy)));
  return [...counters].map((counter) => [
    counters.size > 1 ? `Rules (${counter})` : "Ground rules",
    (line) => whole(line.rulesCountedBy === counter ? line.groundRules : null),
  ]);
}

/** A brief table leaves out the sizes and the stages. */
export function standingsTable({ standings, virtualBest, optimises }: Ranking, isBrief = false): Table {
  const spreadText = ({ spread }: Line): string => (typeof spread === "number" ? ` ± ${secondsText(spread)}` : "");
  const quality: Column[] = [
    ["Score", (line) => figure(line.score, scoreText)],
    ["Integral (s)", (line) => time(line.primalIntegral)],
  ];
  const stages: Column[] = [
    ["Grounding (s)", (line) => time(line.groundSeconds)],
    ["Search (s)", (line) => time(line.searchSeconds)],
  ];
  const columns: Column[] = [
    ["Entry", (line) => ({ text: line.entry ?? VIRTUAL_BEST })],
    ...(optimises ? quality : []),
    ["Solved", (line) => ({ text: `${line.solved}/${line.runs}`, value: line.solved })],
    ["Wins", (line) => whole(line.wins)],
    ["PAR2 (s)", (line) => ({ text: secondsText(line.par2) + spreadText(line), value: line.par2 })],
    ["Median (s)", (line) => time(line.medianSeconds)],
    ["Unique", (line) => whole(line.uniquelySolved?.length)],
    ...(isBrief ? [] : [...ruleColumns(standings), ...stages]),
  ];
  const cells = (line: Line): Cell[] => columns.map(([, cell]) => cell(line));
  return { head: columns.map(([head]) => head), body: standings.map(cells), foot: cells(virtualBest) };
}

/** A line for each family, with each entry's solved runs and wins (Liu 2006, Table 5.3), or its score. */
export function familiesTable(comparison: Comparison, shows: "solved" | "score"): Table {
  const entries = comparison.standings.map(({ entry }) => entry);
  const line = (name: string, { cases, standings }: Ranking): Cell[] => {
    const byEntry = new Map(standings.map((standing) => [standing.entry, standing]));
    const own = entries.map((entry) => byEntry.get(entry)!);
    const cells = own.map(({ solved, wins, score }): Cell =>
      shows === "score" ? { text: scoreText(score), value: -score } : { text: `${solved}/${wins}`, value: -solved },
    );
    return [{ text: name }, whole(cases), ...withBest(cells, (i) => own[i][shows] > 0)];
  };
  const body = comparison.families.map((ranking) => line(ranking.family, ranking));
  return { head: ["Family", "Instances", ...entries], body, foot: line("all", comparison) };
}

export function pairsTable({ pairs, optimises }: Comparison): Table {
  const test = ({ better, worse, adjustedP, favours }: PairTest): Cell[] => [
    { text: `${better}:${worse}`, value: better - worse },
    { ...figure(adjustedP, pText), ...(favours !== null && { isBest: true }) },
  ];
  return {
    head: ["A", "B", "PAR2 B/A", "95% interval", "Faster A:B", "p", ...(optimises ? ["Higher score A:B", "p"] : [])],
    body: pairs.map(({ entries, ratio, interval, time, score }) => [
      ...entries.map((text) => ({ text })),
      figure(ratio, ratioText),
      figure(interval?.[0], () => interval!.map(ratioText).join(" to ")),
      ...[time, score].flatMap((each) => (each ? test(each) : [])),
    ]),
  };
}

function resultText({ attempts }: Case): string {
  const solved = [...attempts.values()].flatMap(({ runs }) => runs.filter((run) => run.isSolved).map((run) => run.row));
  const texts = solved.map(({ status, costs, count }) =>
    status === "optimum" ? `optimum ${costs?.join(" ")}` : count ? counted(count, "answer set") : status,
  );
  const distinct = new Set(texts);
  if (solved.some(({ count }) => count)) distinct.delete("satisfiable");
  return [...distinct].join(" / ") || "unsolved";
}

const attemptsInOrder = ({ attempts }: Case, { standings }: Comparison): Attempt[] =>
  standings.map(({ entry }) => attempts.get(entry)!);

/** A line for each case, with each entry's PAR2 over the seeds, or why it has solved none. */
export function timesTable({ cases, comparison }: Study): Table {
  const cell = ({ runs, solved, par2: value }: Attempt): Cell => {
    if (solved === 0) return { text: [...new Set(runs.map(({ row }) => row.status))].join(", "), value };
    return { text: secondsText(value) + (solved < runs.length ? ` (${solved}/${runs.length} solved)` : ""), value };
  };
  const body = cases.map((each) => {
    const attempts = attemptsInOrder(each, comparison);
    return [
      { text: each.name },
      { text: resultText(each) },
      ...withBest(attempts.map(cell), (i) => attempts[i].solved > 0),
    ];
  });
  return { head: ["Instance", "Result", ...comparison.standings.map(({ entry }) => entry)], body };
}

/** A line for each case that optimises, with the costs of each entry's median run and their gap to the best. */
export function costsTable({ cases, comparison }: Study): Table {
  const levels = (costs: number[] | undefined): Cell => figure(costs?.[0], () => costs!.join(" "));
  const body = cases.flatMap((each) => {
    const { name, best, bound } = each;
    if (!best) return [];
    const cells = attemptsInOrder(each, comparison).map((attempt): Cell => {
      const { costs, row } = medianRun(attempt);
      const gap = primalGap(costs, best);
      const remark = gap > 0 ? ` (${percentText(gap)})` : row.status === "optimum" ? "*" : "";
      return costs ? { text: costs.join(" ") + remark, value: gap, ...(gap === 0 && { isBest: true }) } : levels(costs);
    });
    return [
      [{ text: name }, levels(best), levels(bound), figure(bound && primalGap(best, bound), percentText), ...cells],
    ];
  });
  return { head: ["Instance", "Best", "Bound", "Gap", ...comparison.standings.map(({ entry }) => entry)], body };
}
