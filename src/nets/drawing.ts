/** A run as a graph for Graphviz: a box for each marking, and an arrow for each step. */
import { dotString } from "../formats/write/dot.js";
import type { Question } from "./question.js";
import type { ReplayedRun } from "./replay.js";
import { markedPlaces, titleOf, wrapped } from "./wording.js";

const WIDTH = 50;
const [LOOP_COLOUR, DEAD_COLOUR] = ["#1a5fb4", "#fbe0dc"];

function* runStatements(question: Question, { steps, markings, loop, isDead }: ReplayedRun): Generator<string> {
  const shown = loop === undefined ? markings : markings.slice(0, -1);
  for (const [i, marking] of shown.entries()) {
    const endsDead = isDead && i === steps.length;
    const title = (i === 0 ? "start" : `after step ${i}`) + (endsDead ? ": dead" : "");
    const label = dotString([title, ...wrapped(markedPlaces(question, marking), WIDTH)]);
    yield `  ${i} [label=${label}${endsDead ? `, fillcolor="${DEAD_COLOUR}"` : ""}];`;
  }
  for (const [i, step] of steps.entries()) {
    const label = dotString(
      wrapped(
        step.map((index) => titleOf(question.net.transitions[index])),
        WIDTH,
      ),
    );
    const style = loop !== undefined && i >= loop ? `, color="${LOOP_COLOUR}", penwidth=2` : "";
    yield `  ${i} -> ${i + 1 < shown.length ? i + 1 : loop} [label=${label}${style}];`;
  }
}

/** Without a run, the graph has only its caption. */
export function dotLines(question: Question, caption: string, run: ReplayedRun | undefined): string[] {
  return [
    "digraph run {",
    `  graph [label=${dotString([caption])}, labelloc=t];`,
    '  node [shape=box, style="filled,rounded", fillcolor=white];',
    ...(run ? runStatements(question, run) : []),
    "}",
  ];
}
