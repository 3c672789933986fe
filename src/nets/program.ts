/** A question as a logic program for any solver. */
import type { Control } from "../base/control.js";
import { writeText } from "../formats/write/text.js";
import type { Literal } from "../program/ground-program.js";
import type { NetNode } from "./net.js";
import type { Question } from "./question.js";
import { findInvariants } from "./unroll/invariants.js";
import { FALSE, TRUE } from "./unroll/rules.js";
import { Unrolling } from "./unroll/unrolling.js";

const quoted = ({ name }: NetNode): string => `"${name.replace(/["\\]/g, "\\$&").replaceAll("\n", "\\n")}"`;

/**
 * Its answer sets are runs of at most `bound` steps that answer the question, and show `fire(Transition, Step)` and
 * `loop(Steps before it)`. Pre: no place starts with more than one token.
 */
export async function writeProgram(
  question: Question,
  bound: number,
  write: (bytes: Uint8Array) => void,
  control: Control,
): Promise<void> {
  const { places, transitions } = question.net;
  const unrolling = new Unrolling(question, await findInvariants(question.net, control));
  const { rules } = unrolling;
  const names: string[] = [];
  const shown: number[] = [];
  const name = (atom: Literal, text: string, isShown: boolean): void => {
    if (atom === FALSE) return;
    names[atom] = text;
    if (isShown) shown.push(atom);
  };
  for (let step = 0, hasMoved = TRUE; ; step++) {
    unrolling.frame.marked.forEach((atom, i) => name(atom, `marked(${quoted(places[i])},${step})`, false));
    if (step === bound) break;
    await control.pause(() => `unrolling step ${step + 1}`);
    const { fired, moves, beginsLoop, overflows } = unrolling.addStep();
    fired.forEach((atom, i) => name(atom, `fire(${quoted(transitions[i])},${step + 1})`, true));
    name(beginsLoop, `loop(${step})`, true);
    // A shorter run idles at its end, which makes no loop.
    for (const body of [[moves, -hasMoved], [beginsLoop, -moves], [overflows]]) rules.forbid(body);
    hasMoved = moves;
  }
  rules.forbid([-unrolling.succeeds]);
  const { program } = rules;
  program.nameOf = (atom) => names[atom];
  for (const atom of shown) program.addOutput(atom, atom);
  // The writer warns only of names that are no terms.
  const warn = (message: string): never => {
    throw new Error(message);
  };
  control.interruptibly(() => writeText(program, names, "gringo", { write, warn }));
}
