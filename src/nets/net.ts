import type { Place as Position } from "../base/errors.js";

export interface NetNode {
  /** No other node of its kind has it. */
  name: string;
  /** What an editor shows, where that is not the name. */
  label: string | undefined;
}

export interface Place extends NetNode {
  /** At the start. */
  tokens: number;
  /** Where the file declares it. */
  position(): Position;
}

/** The weights of arcs, by the indexes of their places. */
export type Arcs = Map<number, number>;

export interface Transition extends NetNode {
  takes: Arcs;
  gives: Arcs;
}

/** A place/transition net. */
export interface Net {
  places: Place[];
  transitions: Transition[];
}

/** A step fires transitions that need no token in common; interleaving allows one at a time. */
export const FIRINGS = ["step", "interleaving"] as const;
export type Firing = (typeof FIRINGS)[number];

/** The places whose tokens the transition uses up, and those to which it adds. */
export function changesOf({ takes, gives }: Transition): [emptied: number[], filled: number[]] {
  const exceeding = (more: Arcs, less: Arcs): number[] =>
    [...more].filter(([place, weight]) => weight > (less.get(place) ?? 0)).map(([place]) => place);
  return [exceeding(takes, gives), exceeding(gives, takes)];
}

/** A transition that needs two tokens in one place never fires in a 1-safe net. */
export function canFire({ takes }: Transition): boolean {
  return [...takes.values()].every((weight) => weight === 1);
}
