/** Findings in the words of nets. */
import type { Diagnostic } from "../base/errors.js";
import type { Unsafe } from "./checker.js";
import { written } from "./formula.js";
import { changesOf, type NetNode } from "./net.js";
import type { Property, Question } from "./question.js";
import type { Marking, ReplayedRun } from "./replay.js";

const WIDTH = 100;
const SOUGHT = { deadlock: "deadlock", reach: "run to such a marking", ltl: "counterexample" };

const steps = (count: number): string => `${count} step${count === 1 ? "" : "s"}`;
const when = (run: ReplayedRun): string =>
  run.steps.length === 0 ? "at the start" : `after ${steps(run.steps.length)}`;

export function titleOf({ name, label }: NetNode): string {
  return label === undefined || name.startsWith(`${label}#`) ? written(name) : `${written(name)} (${label})`;
}

export function markedPlaces({ net }: Question, marking: Marking): string[] {
  return net.places.flatMap((place, i) =>
    marking[i] === 0 ? [] : titleOf(place) + (marking[i] > 1 ? ` (${marking[i]} tokens)` : ""),
  );
}

/** Items with commas between them, in lines of about `width`. */
export function wrapped(items: readonly string[], width: number): string[] {
  const lines: string[] = [];
  for (const item of items) {
    const last = lines.length - 1;
    if (last >= 0) lines[last] += ",";
    if (last >= 0 && lines[last].length + item.length < width) lines[last] += ` ${item}`;
    else lines.push(item);
  }
  return lines;
}

export function noneUpTo({ kind }: Property, bound: number): string {
  return `No ${SOUGHT[kind]} up to ${steps(bound)}`;
}

export function headline({ kind }: Property, run: ReplayedRun): string {
  const { length } = run.steps;
  if (kind === "ltl") return `The formula fails ${length === 0 ? when(run) : `on a run of ${steps(length)}`}.`;
  const found = kind === "deadlock" ? "Deadlock" : "The condition holds";
  return `${found} ${when(run)}${length === 0 ? "" : ", and no sooner"}.`;
}

/** What comes after the last marking. */
export function ending({ kind }: Property, { steps, loop, isDead }: ReplayedRun): string[] {
  if (loop !== undefined) {
    const marking = loop === 0 ? "the marking at the start" : `the marking after step ${loop}`;
    const repeated =
      loop + 1 === steps.length ? `step ${loop + 1} repeats` : `steps ${loop + 1} to ${steps.length} repeat`;
    return [`That is ${marking}, and ${repeated} for ever.`];
  }
  if (isDead) return [`No transition can fire there${kind === "ltl" ? ", so the net stays there for ever" : ""}.`];
  return kind === "ltl" ? ["The formula fails however the run goes on."] : [];
}

function aligned(rows: readonly string[][]): string[] {
  const widths = rows[0].map((_, column) => rows.reduce((most, row) => Math.max(most, row[column].length), 0));
  return rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column]))
      .join("  ")
      .trimEnd(),
  );
}

/** A row for each transition, with the places that it changes. */
function tableLines({ net }: Question, { steps, loop }: ReplayedRun): string[] {
  const cell = (places: number[]): string[] =>
    wrapped(
      places.map((place) => titleOf(net.places[place])),
      WIDTH / 3,
    );
  const rows = [["Step", "Fires", "Empties", "Marks"]];
  let loopRow: number | undefined;
  steps.forEach((step, before) => {
    if (before === loop) loopRow = rows.length;
    for (const index of step) {
      const transition = net.transitions[index];
      const cells = [
        index === step[0] ? [`${before + 1}`] : [],
        [titleOf(transition)],
        ...changesOf(transition).map(cell),
      ];
      for (let line = 0; cells.some(({ length }) => line < length); line++)
        rows.push(cells.map((each) => each[line] ?? ""));
    }
  });
  const lines = aligned(rows);
  if (loopRow !== undefined) lines.splice(loopRow, 0, "-- the loop begins --");
  return lines;
}

export function runLines(question: Question, run: ReplayedRun): string[] {
  const marking = (title: string, tokens: Marking): string[] => {
    const lines = wrapped(markedPlaces(question, tokens), WIDTH - title.length);
    return (lines.length > 0 ? lines : ["no place"]).map(
      (line, i) => (i === 0 ? title : "").padEnd(title.length) + line,
    );
  };
  const start = marking("Marked at the start: ", run.markings[0]);
  if (run.steps.length === 0) return start;
  return [...start, "", ...tableLines(question, run), "", ...marking("Marked at the end: ", run.markings.at(-1)!)];
}

export function unsafeDiagnostic({ net }: Question, { run, place }: Unsafe): Diagnostic {
  return {
    severity: "error",
    code: "unsafe-net",
    message: `the net is not 1-safe: ${titleOf(net.places[place])} has ${run.markings.at(-1)![place]} tokens ${when(run)}`,
    hint: "only 1-safe nets can be checked, where no place ever has more than one token",
    place: net.places[place].position(),
  };
}
