import type { Formula } from "./formula.js";
import type { Firing, Net } from "./net.js";

/** The run that is sought ends in a dead marking, ends in a marking that satisfies the formula, or refutes it. */
export type Property = { kind: "deadlock" } | { kind: "reach" | "ltl"; formula: Formula };

export interface Question {
  net: Net;
  property: Property;
  firing: Firing;
}

export interface Run {
  /** The indexes of the transitions that each step fires. */
  steps: number[][];
  /** The last marking equals the one after this many steps, and the steps between repeat for ever. */
  loop: number | undefined;
}
