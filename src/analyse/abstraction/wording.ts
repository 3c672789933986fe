/** An abstraction as lines of text, with the finding first. */
import { cited, counted } from "../wording.js";
import type { AbstractAnswer, Abstraction, Cluster, Liberty } from "./results.js";

const WIDTH = 100;
const MOST_NAMED = 12;
const MOST_LISTED = 40;
const MOST_HELD = 16;
const WIDEST_DRAWING = 64;
const LETTERS = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";

function inProse(items: readonly string[]): string {
  return items.length > 1 ? `${items.slice(0, -1).join(", ")} and ${items.at(-1)}` : items[0];
}

/** Wraps the items under a label. The JSON has those that are left out. */
function listing(label: string, items: readonly string[], most = MOST_LISTED): string[] {
  const words = items.length > most + 1 ? [...items.slice(0, most), `and ${items.length - most} more`] : items;
  const lines = [label];
  for (const word of words) {
    if (lines.at(-1)!.length + word.length >= WIDTH) lines.push(" ".repeat(label.search(/\S/) + 1));
    lines[lines.length - 1] += ` ${word}`;
  }
  return lines;
}

function wrapped(sentence: string): string[] {
  const [first, ...rest] = sentence.match(/(?:"(?:[^"\\]|\\.)*"|\S)+/g)!;
  return listing(first, rest, Infinity);
}

/** Three or more integers in a row become a range. */
function withRanges(members: readonly string[]): string[] {
  const runs: string[][] = [];
  for (const member of members) {
    if (Number(runs.at(-1)?.at(-1)) + 1 === Number(member)) runs.at(-1)!.push(member);
    else runs.push([member]);
  }
  return runs.flatMap((run) => (run.length > 2 ? `${run[0]}..${run.at(-1)}` : run));
}

/** What the details are called, in the singular and the plural. */
function nouns({ sort, grid }: Abstraction): [string, string] {
  const name = sort?.split("/")[0] ?? (grid ? "cell" : "atom");
  if (!/^[a-z]{3,}[a-rt-z]$/.test(name)) return ["element", "elements"];
  return [
    name,
    name === "vertex" ? "vertices" : `${name.replace(/(?<=[^aeiou])y$/, "ie").replace(/x$|[cs]h$/, "$&e")}s`,
  ];
}

function named(details: readonly string[], abstraction: Abstraction): string {
  const [one, many] = nouns(abstraction);
  if (details.length > MOST_NAMED) return `${details.length} ${many}`;
  return `${details.length === 1 ? one : many} ${inProse(details)}`;
}

/** What `named` only counts. */
function unnamed(details: readonly string[]): string[] {
  return details.length > MOST_NAMED ? listing("They are:", withRanges(details), 3 * MOST_LISTED) : [];
}

function marksOf(regions: readonly Cluster[]): Map<string, string> {
  return new Map(regions.map(({ name }, i) => [name, LETTERS[i % LETTERS.length]]));
}

function conflict(abstraction: Abstraction): string {
  const { refinement, omitted, clusters = [], grid, size } = abstraction;
  const { needed, involved = [] } = refinement!;
  const others = omitted?.length ?? size! - needed.length;
  const groups = grid ? new Set(grid.rows.flat().filter(Boolean)).size - needed.length : clusters.length;
  const fate =
    groups === 0 ? "omitted" : `treated as ${grid ? counted(groups, "region") : groups > 1 ? groups : "one"}`;
  if (needed.length === 0) return `No answer set, even with ${others} ${nouns(abstraction)[+(others !== 1)]} ${fate}.`;
  const [subject, isOne] = [`No answer set: ${named(needed, abstraction)}`, needed.length === 1];
  if (involved.length > 0) {
    const marks = grid && marksOf(clusters);
    const names = inProse(involved.map((name) => marks?.get(name) ?? name));
    const partners =
      groups === 1
        ? `the other ${others}, even when those are ${fate}`
        : `${grid ? "region" : "cluster"}${involved.length > 1 ? "s" : ""} ${names}`;
    return `${subject} conflict${isOne ? "s" : ""} with ${partners}.`;
  }
  return `${subject} ${isOne ? "is the cause" : "conflict"}${others > 0 ? `; the other ${others} can be ${fate}` : ""}.`;
}

function conflictLines(abstraction: Abstraction): string[] {
  const { needed, facts = [], minimal } = abstraction.refinement!;
  return [
    ...wrapped(conflict(abstraction)),
    ...(minimal ? [] : ["Time ran out, so fewer may be enough."]),
    ...unnamed(needed),
    ...(facts.length > 0 ? listing("Facts about them:", facts) : []),
  ];
}

function drawing({ grid, clusters = [], refinement, answers }: Abstraction): string[] {
  const { across, down, rows } = grid!;
  if (across.length > WIDEST_DRAWING) return ["The grid is too wide to draw. --outf=2 lists its regions."];
  const marks = marksOf(clusters);
  for (const cell of answers.length === 0 ? refinement!.needed : []) marks.set(cell, "*");
  const width = Math.max(...across.map((label) => label.length));
  const margin = Math.max(...down.map((label) => label.length));
  const line = (label: string, cells: readonly string[]): string =>
    `  ${label.padStart(margin)} ${cells.map((cell) => cell.padStart(width)).join(" ")}`.trimEnd();
  return [
    `The first coordinate runs across. A letter is a region, and . a cell${answers.length === 0 ? "; * is in the conflict" : ""}.`,
    line("", across),
    ...rows.map((row, i) =>
      line(
        down[i],
        row.map((name) => (name === null ? "" : (marks.get(name) ?? "."))),
      ),
    ),
  ];
}

function summary(abstraction: Abstraction, total: number, spurious: number): string {
  const { faithful, refinement, omitted } = abstraction;
  if (total === 0) return "The abstraction has no answer set, so the program has none.";
  if (refinement) {
    const { needed } = refinement;
    const change = `${needed.length === 1 ? "was" : "were"} ${omitted ? "put back" : "told apart"}`;
    const how =
      needed.length > 0
        ? `To remove spurious ones, ${named(needed, abstraction)} ${change}`
        : "Nothing had to be refined";
    return `The program has an answer set, and answer 1 is concrete. ${how}.`;
  }
  const count = counted(total, "abstract answer");
  if (faithful) return `The abstraction is faithful: it has ${count}, and ${total > 1 ? "each" : "that"} is concrete.`;
  const verdict = `${total - spurious} concrete, ${spurious} spurious`;
  return faithful === null
    ? `The first ${total > 1 ? `${count}: ${verdict}` : `abstract answer is ${spurious ? "spurious: it matches no answer set" : "concrete: it matches an answer set"}`}. There may be more; -n 0 lists all.`
    : `The abstraction is not faithful. It has ${count}: ${verdict}.`;
}

function libertyLine({ kind, rule, atom, hiddenBy }: Liberty): string {
  const what = rule
    ? `${kind === "loop" ? "a loop defeats" : "it violates"} ${cited(rule)}`
    : `${atom} has no support${kind === "loop" ? " outside a loop" : ""}`;
  return `    ${what}  (hidden by ${withRanges(hiddenBy).slice(0, MOST_NAMED).join(" ")})`;
}

function answerLines({ atoms, spurious, putBack, liberties }: AbstractAnswer, i: number): string[] {
  const reasons = liberties?.map(libertyLine) ?? [];
  if (reasons.length > MOST_NAMED) reasons.splice(MOST_NAMED, Infinity, `    and ${reasons.length - MOST_NAMED} more`);
  if (liberties?.length === 0) reasons.push("    no change to the clustered rules was found that would allow it");
  return [
    `Answer ${i + 1}: ${spurious ? "spurious" : "concrete"}`,
    `  ${atoms.join(" ") || "(no atoms)"}`,
    ...(putBack ? listing("  To remove it, put back:", putBack) : []),
    ...(liberties ? ["  Why:", ...reasons] : []),
  ];
}

function mappingLines({ omitted, clusters = [], sort }: Abstraction): string[] {
  if (omitted) return listing("Omitted:", omitted.length > 0 ? omitted : ["nothing"], MOST_NAMED);
  return clusters.flatMap(({ name, members }) => listing(`In ${sort}, ${name} stands for`, withRanges(members)));
}

function settingLines(abstraction: Abstraction): string[] {
  const { refinement, grid } = abstraction;
  return [...unnamed(refinement?.needed ?? []), ...(grid ? drawing(abstraction) : mappingLines(abstraction))];
}

export function abstractionLines(abstraction: Abstraction): string[] {
  const { answers, refinement, grid } = abstraction;
  if (refinement && answers.length === 0) return [...conflictLines(abstraction), ...(grid ? drawing(abstraction) : [])];
  return [
    ...wrapped(summary(abstraction, answers.length, answers.filter(({ spurious }) => spurious).length)),
    ...settingLines(abstraction),
    ...answers.flatMap(answerLines),
  ];
}

/** Words answers as they come. A list that outgrows a screen begins at once, and has its finding at the end. */
export class AnswerList {
  private readonly held: AbstractAnswer[] = [];
  private total = 0;
  private spurious = 0;

  linesFor(answer: AbstractAnswer, about: Abstraction): string[] {
    this.spurious += +answer.spurious;
    if (this.total++ > MOST_HELD) return answerLines(answer, this.total - 1);
    if (this.held.push(answer) <= MOST_HELD) return [];
    return [...settingLines({ ...about, answers: this.held }), ...this.held.flatMap(answerLines)];
  }

  lastLines(abstraction: Abstraction): string[] {
    if (this.total > MOST_HELD) return wrapped(summary(abstraction, this.total, this.spurious));
    return abstractionLines({ ...abstraction, answers: this.held });
  }
}
