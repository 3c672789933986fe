/** An inspection in words, for the command and the playground. */
import type { Citation } from "../../base/citation.js";
import { withCommas } from "../../syntax/limits.js";
import { clipped, counted, grouped, signatureOf, sourceOf } from "../wording.js";
import type { Constraints, Inspection, Loop, OddCycle } from "./results.js";

/** Words, and perhaps a rule after them. */
export interface Row {
  text: string;
  rule?: Citation;
}

export interface Section {
  heading: string;
  rows: Row[];
}

/** How much of each list is shown. */
const BRIEF = { sizes: 5, findings: 2, rules: 3, words: 6 };
const FULL = { sizes: Infinity, findings: Infinity, rules: Infinity, words: Infinity };
type Extent = typeof BRIEF;

const MOST_EXTRA_MODELS = 10;
const DOMINANT_PERCENT = 40;
const HEADLINE_NAMES = 2;

function words(items: readonly string[], most: number, separator = " "): string {
  const rest = items.length > most ? [`and ${withCommas(items.length - most)} more`] : [];
  return [...items.slice(0, most), ...rest].join(separator);
}

function rowsOf<T>(items: readonly T[], most: number, noun: string, rows: (item: T) => Row[], margin = ""): Row[] {
  const rest = items.length > most ? [{ text: `${margin}and ${counted(items.length - most, noun)}` }] : [];
  return [...items.slice(0, most).flatMap(rows), ...rest];
}

const ruleRows = (rules: readonly Citation[], { rules: most }: Extent): Row[] =>
  rowsOf(rules, most, "more rule", (rule) => [{ text: "  ", rule }], "  ");

const lacksHandles = ({ andHandles, orHandles }: OddCycle): boolean => andHandles.length + orHandles.length === 0;

const namesOf = ({ predicates }: Loop): string[] => predicates.map((each) => each.replace(/\/0$/, ""));

function loopClause(loops: readonly Loop[]): string {
  const subject = loops.length > 1 || loops[0]?.count > 1 ? "positive loops run" : "a positive loop runs";
  const names = [...new Set(loops.flatMap(namesOf))];
  return `${subject} through ${words(names, HEADLINE_NAMES, ", ") || "an aggregate"}`;
}

export function headline(
  inspection: Inspection,
  nameOf = ({ file, line }: Required<Citation>["place"]): string => `${file}:${line}`,
): string {
  const { violated, oddCycles, tight, loops, rules, size, wellFounded, constraints } = inspection;
  if (violated) return "No answer set: the well-founded model violates a constraint.";
  if (constraints?.cycle) return "No answer set: constraints that always apply form a cycle.";
  if (oddCycles.some(lacksHandles)) return "No answer set: an odd cycle has no handle.";
  if (wellFounded.open === 0 && !constraints?.open)
    return "One answer set, and no search: the well-founded model decides every atom.";
  const cycles = [
    loops.some((loop) => loop.headCycle) && "a head cycle",
    oddCycles.length > 0 && "an odd cycle",
  ].filter(Boolean);
  const [largest] = rules;
  const place = rules.length > 1 && largest.rules > 1 ? largest.rule?.place : undefined;
  const share = place ? Math.floor((100 * largest.literals) / size.literals) : 0;
  return [
    tight ? "Tight." : `Not tight: ${loopClause(loops)}.`,
    ...(cycles.length > 0 ? [`It has ${cycles.join(" and ")}.`] : []),
    `${counted(wellFounded.open, "atom")} ${wellFounded.open === 1 ? "is" : "are"} left to search.`,
    ...(share >= DOMINANT_PERCENT ? [`${share}% of the size is from ${nameOf(place!)}.`] : []),
  ].join(" ");
}

function sizeSection({ size, rules, asWritten }: Inspection, extent: Extent): Section {
  const width = withCommas(Math.max(0, ...rules.map((each) => each.rules))).length;
  const shares = rules.some((each) => each.rules > 1) || extent === FULL ? rules : [];
  return {
    heading: `Size${asWritten ? " as written" : ""}: ${counted(size.rules, "ground rule")} with ${counted(size.literals, "literal")}`,
    rows: rowsOf(shares, extent.sizes, "smaller one", ({ rule, rules, literals }) => {
      const percent = String(Math.floor((100 * literals) / (size.literals || 1))).padStart(3);
      const text = `${percent}% ${withCommas(rules).padStart(width)} ${rules === 1 ? "rule " : "rules"}  `;
      return [{ text: rule ? text : `${text}the conditions of costs and #show, and classical negation`, rule }];
    }),
  };
}

function loopRows(loop: Loop, extent: Extent): Row[] {
  const { count, atoms, rules, headCycle } = loop;
  const size = `${count > 1 ? "up to " : ""}${counted(atoms.length, "atom")}`;
  return [
    { text: `${counted(count, "loop")} of ${size}, through ${words(namesOf(loop), extent.words) || "an aggregate"}` },
    ...(extent === FULL ? [{ text: `  ${atoms.join(" ")}` }] : []),
    ...ruleRows(rules, extent),
    ...(headCycle ? [{ text: "  head cycle, so each answer needs a second search: ", rule: headCycle }] : []),
  ];
}

function cycleRows(cycle: OddCycle, extent: Extent): Row[] {
  const { atoms, rules, andHandles, orHandles, count } = cycle;
  const alike = count > 1 ? `, and ${withCommas(count - 1)} alike` : "";
  const orRow = ({ atom, body, rule }: OddCycle["orHandles"][0]): Row[] => [
    { text: `  OR handle: the cycle breaks if ${atom} follows from ${body}, by `, rule },
  ];
  return [
    { text: `through ${words(atoms, extent.words)}${alike}${lacksHandles(cycle) ? ", without a handle" : ""}` },
    ...ruleRows(rules, extent),
    ...(andHandles.length > 0
      ? [{ text: `  AND handle: the cycle breaks if this is false: ${words(andHandles, extent.words, ", ")}` }]
      : []),
    ...rowsOf(orHandles, extent.findings, "more OR handle", orRow, "  "),
  ];
}

function backdoorSection({ backdoor }: Inspection, extent: Extent): Section {
  const isListed = backdoor.length <= 2 * BRIEF.words || extent === FULL;
  const counts = (): string[] =>
    grouped(backdoor, signatureOf)
      .sort((a, b) => b.length - a.length)
      .map((atoms) => `${withCommas(atoms.length)} of ${signatureOf(atoms[0])}`);
  if (backdoor.length === 0) return { heading: "Backdoor: empty", rows: [] };
  return {
    heading: `Backdoor: ${counted(backdoor.length, "atom")}, whose values decide all others`,
    rows: [{ text: isListed ? backdoor.join(" ") : words(counts(), extent.words, ", ") }],
  };
}

function constraintSection({ variables, nodes, certain, open, cycle }: Constraints, extent: Extent): Section {
  const ends = [variables > 0 && counted(variables, "variable"), nodes > 0 && counted(nodes, "node")].filter(Boolean);
  return {
    heading: `Constraints of &diff and #edge: ${withCommas(certain)} certain, ${withCommas(open)} open, on ${ends.join(" and ") || "no variable"}`,
    rows: cycle ? [{ text: "a cycle that cannot hold" }, ...ruleRows(cycle, extent)] : [],
  };
}

export function sectionsOf(inspection: Inspection, isFull: boolean): Section[] {
  const { wellFounded, violated, loops, oddCycles, constraints } = inspection;
  const extent = isFull ? FULL : BRIEF;
  const values = Object.entries(wellFounded).map(([value, count]) => `${withCommas(count)} ${value}`);
  return [
    sizeSection(inspection, extent),
    {
      heading: `Well-founded model: ${values.join(", ")}`,
      rows: violated ? [{ text: "violates ", rule: violated }] : [],
    },
    ...(constraints ? [constraintSection(constraints, extent)] : []),
    {
      heading: `Positive loops:${loops.length > 0 ? "" : " none"}`,
      rows: rowsOf(loops, extent.findings, "more kind", (loop) => loopRows(loop, extent)),
    },
    {
      heading: `Odd cycles:${oddCycles.length > 0 ? "" : " none"}`,
      rows: rowsOf(oddCycles, extent.findings, "more kind", (cycle) => cycleRows(cycle, extent)),
    },
    backdoorSection(inspection, extent),
  ];
}

export function inspectionLines(inspection: Inspection, isFull: boolean): string[] {
  const lineOf = ({ text, rule }: Row): string =>
    `  ${text}${rule ? sourceOf(isFull ? rule : { ...rule, rule: clipped(rule.rule) }) : ""}`;
  const sections = sectionsOf(inspection, isFull);
  return [headline(inspection), "", ...sections.flatMap(({ heading, rows }) => [heading, ...rows.map(lineOf)])];
}

export function extraModelLines(
  { extraModels = [], undecided = [], allExtraModels }: Inspection,
  isFull: boolean,
): string[] {
  if (extraModels.length === 0)
    return ["No extra-model: each maximal consistent set of assumptions gives an answer set."];
  const most = isFull ? Infinity : MOST_EXTRA_MODELS;
  const rows = rowsOf([...extraModels.keys()], most, "more extra-model", (i) => [
    { text: `${words(extraModels[i], 2 * most) || "(no atoms)"}  undecided: ${words(undecided[i], most)}` },
  ]);
  return [
    `${allExtraModels ? "" : "At least "}${counted(extraModels.length, "extra-model")}. An undecided atom is not derived, and cannot be assumed false.`,
    ...rows.map(({ text }) => `  ${text}`),
  ];
}
