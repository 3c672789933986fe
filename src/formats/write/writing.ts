/** What the writers of ground programs share. */
import type { GroundProgram, Literal, Objective } from "../../program/ground-program.js";
import type { Destination } from "./byte-writer.js";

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

export function warnOfWideWeights(program: GroundProgram, destination: Destination): void {
  const isWide = (weight: number): boolean => Math.abs(weight) > LARGEST_32_BIT;
  const objectives = [...program.objectives.values()];
  const wideCost = objectives.some(({ weights, offset }) => isWide(offset) || weights.view().some(isWide));
  if (wideCost || program.weights.view().some(isWide)) {
    destination.warn("some weights need more than 32 bits", "wasmodels reads them back, but clasp and smodels do not");
  }
}
