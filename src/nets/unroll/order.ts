/**
 * Runs that differ only in when independent transitions fire are alike to every question, so one of each kind is
 * enough. Neither choice below makes a run longer.
 */
import type { Literal } from "../../program/ground-program.js";
import type { Firing, Net } from "../net.js";
import { FALSE, type Rules } from "./rules.js";

/** Given what a step fires, a literal for each transition that bars it from the next step. */
export type Order = (fired: readonly Literal[], barred: readonly Literal[]) => Literal[];

/** The formula's places count as one more that all `visible` transitions use, so those keep their order. */
export function orderFor(firing: Firing, net: Net, visible: ReadonlySet<number>, rules: Rules): Order {
  const observer = net.places.length;
  const arcsOf = (side: "takes" | "gives"): number[][] =>
    net.transitions.map((transition, i) => [...transition[side].keys(), ...(visible.has(i) ? [observer] : [])]);
  const [inputs, outputs] = [arcsOf("takes"), arcsOf("gives")];
  /** For each place, whether a transition fires that has it in its list. */
  const used = (lists: number[][], fired: readonly Literal[]): Literal[] => {
    const users = Array.from({ length: observer + 1 }, (): Literal[] => []);
    lists.forEach((places, i) => places.forEach((place) => users[place].push(fired[i])));
    return users.map((literals) => rules.or(literals));
  };

  /** Each transition fires as early as it can, so it needs a token from the step before (Heljanko 2001). */
  const earliest: Order = (fired) => {
    const isNew = used(outputs, fired);
    const isSource = (i: number): boolean => net.transitions[i].takes.size === 0;
    return inputs.map((places, i) => (isSource(i) ? FALSE : -rules.or(places.map((place) => isNew[place]))));
  };

  /** A transition that was passed over for a later one sleeps until one of its places is used (Godefroid 1996). */
  const neighbours = inputs.map((places, i) => [...new Set([...places, ...outputs[i]])]);
  const alphabetical: Order = (fired, barred) => {
    const isUsed = used(neighbours, fired);
    const sleeps = fired.map(() => FALSE);
    for (let i = fired.length - 1, laterFires = FALSE; i >= 0; i--) {
      if (fired[i] === FALSE) continue;
      const undisturbed = neighbours[i].map((place) => -isUsed[place]);
      sleeps[i] = rules.and([rules.or([laterFires, barred[i]]), ...undisturbed]);
      laterFires = rules.or([laterFires, fired[i]]);
    }
    return sleeps;
  };

  return firing === "step" ? earliest : alphabetical;
}
