import { Prover } from "../../analyse/prover.js";
import type { Control } from "../../base/control.js";
import { GroundProgram } from "../../program/ground-program.js";
import { canFire, type Net } from "../net.js";

/** Invariants are only a help, and covering a large net takes quadratic time. */
const MOST_TICKS = 20_000_000;

/** Places that never hold more than one token between them, since no transition adds to their sum. */
export interface Invariant {
  places: number[];
  /** They always hold one. */
  isExact: boolean;
}

export interface Invariants {
  /** Together they are no larger than the net, so that stating them at each step keeps the program linear. */
  stated: Invariant[];
  /** The places that are proved 1-safe. */
  safe: Set<number>;
}

/** Its answer sets are the invariants. A place's atom is its index plus one. */
function invariantProgram({ places, transitions }: Net, isExact: boolean): GroundProgram {
  const program = new GroundProgram();
  const atoms = places.map(() => program.newAtom());
  program.addRule(true, atoms, []);
  /** The weights of the chosen places in `less` sum to at most those in `more`, plus `slack`. */
  const atMost = (less: Iterable<[number, number]>, more: Iterable<[number, number]>, slack: number): void => {
    const [literals, weights]: number[][] = [[], []];
    let bound = slack + 1;
    for (const [terms, sign] of [[less, 1] as const, [more, -1] as const]) {
      for (const [place, weight] of terms) {
        literals.push(sign * atoms[place]);
        // While the sum is one, two tokens are as many too many as any number.
        weights.push(Math.min(weight, 2));
        if (sign < 0) bound += weights.at(-1)!;
      }
    }
    program.addWeightRule(false, [], bound, literals, weights);
  };
  const start = places.flatMap(({ tokens }, place): [number, number][] => (tokens > 0 ? [[place, tokens]] : []));
  atMost(start, [], 1);
  if (isExact) atMost([], start, -1);
  for (const { takes, gives } of transitions.filter(canFire)) {
    atMost(gives, takes, 0);
    if (isExact) atMost(takes, gives, 0);
  }
  return program;
}

/** Covers as many places as is easy. That spares search the proof of their safety at each step, and guides it. */
export async function findInvariants(net: Net, control: Control): Promise<Invariants> {
  const found: Invariants = { stated: [], safe: new Set() };
  const all = [...net.places.keys()];
  let room = net.transitions.reduce((size, { takes, gives }) => size + takes.size + gives.size, all.length);
  for (const isExact of [true, false]) {
    if (found.safe.size === all.length) break;
    const prover = new Prover(invariantProgram(net, isExact), control);
    for (const place of all) {
      if (found.safe.has(place)) continue;
      if (prover.ticks > MOST_TICKS) break;
      if (!(await prover.allows([place + 1], true))) continue;
      const places = all.filter((each) => prover.holds(each + 1));
      for (const each of places) found.safe.add(each);
      if ((room -= places.length) >= 0) found.stated.push({ places, isExact });
    }
  }
  return found;
}
