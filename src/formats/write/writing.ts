/** What the writers of ground programs share. */
import type { GroundProgram, Literal, Objective } from "../../program/ground-program.js";
import type { TheoryAtom } from "../../program/theory-atoms.js";
import { utf8Width } from "../read/numeric.js";
import type { Destination, StatementSink } from "./byte-writer.js";

const LARGEST_32_BIT = 2 ** 31 - 1;

/** Least important first. */
export function objectivesInOrder(program: GroundProgram): [priority: number, objective: Objective][] {
  return [...program.objectives].sort(([a], [b]) => a - b);
}

/** The objective's terms from `first` on, with its offset as the weight of `alwaysTrue`. */
export function costTerms(
  { literals, weights, offset }: Objective,
  alwaysTrue: Literal,
  first = 0,
): [Literal, number][] {
  const terms = Array.from(literals.view().subarray(first), (literal, i): [Literal, number] => [
    literal,
    weights.data[first + i],
  ]);
  return offset === 0 ? terms : [...terms, [alwaysTrue, offset]];
}

export function writeCountedText(out: StatementSink, text: string): void {
  let bytes = 0;
  for (let at = 0; at < text.length; at++) bytes += utf8Width(text.charCodeAt(at));
  out.number(bytes);
  out.word(text);
}

export function warnOfWideWeights(program: GroundProgram, destination: Destination): void {
  const isWide = (weight: number): boolean => Math.abs(weight) > LARGEST_32_BIT;
  const objectives = [...program.objectives.values()];
  const wideCost = objectives.some(({ weights, offset }) => isWide(offset) || weights.view().some(isWide));
  if (wideCost || program.weights.view().some(isWide)) {
    destination.warn("some weights need more than 32 bits", "wasmodels reads them back, but clasp and smodels do not");
  }
}

/** Tells which rules only leave a theory atom of a body free. Formats with theory atoms take that for granted. */
export function freeingRules(program: GroundProgram, atoms: readonly TheoryAtom[]): (rule: number) => boolean {
  const free = new Set(atoms.filter(({ occurrence }) => occurrence === "body").map(({ atom }) => atom));
  const [literals, start] = program.arrays();
  return (rule) =>
    free.size > 0 &&
    program.isChoice(rule) &&
    start[rule + 1] === start[rule] + 1 &&
    program.bound(rule) === 0 &&
    free.has(literals[start[rule]]);
}
