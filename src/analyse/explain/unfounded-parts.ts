import { adjacency, stronglyConnected } from "../../base/graph.js";
import type { Provenance } from "../provenance/provenance.js";
import type { Literal } from "../../program/ground-program.js";

export interface Part {
  atoms: number[];
  /** It waits for no other part. */
  isBottom: boolean;
  /** Its atoms wait for each other. */
  isLoop: boolean;
}

/** Splits an unfounded set by which atoms wait for which. A part comes after those that it waits for. */
export function unfoundedParts(
  provenance: Provenance,
  atoms: readonly number[],
  mayHold: (literal: Literal) => boolean,
): Part[] {
  const { program } = provenance;
  const index = new Map(atoms.map((atom, i) => [atom, i]));
  const edges = atoms.map((atom) =>
    [...provenance.rulesFor(atom)]
      .filter((rule) => program.surplus(rule, mayHold) >= 0)
      .flatMap((rule) => [...program.bodyOf(rule)].flatMap((literal) => index.get(literal) ?? [])),
  );
  const { count, of } = stronglyConnected(
    adjacency(atoms.length, (add) => edges.forEach((targets, i) => targets.forEach((to) => add(i, to)))),
  );
  const parts = Array.from({ length: count }, (): Part => ({ atoms: [], isBottom: true, isLoop: false }));
  for (const [i, atom] of atoms.entries()) {
    parts[of[i]].atoms.push(atom);
    for (const to of edges[i]) {
      if (of[to] === of[i]) parts[of[i]].isLoop = true;
      else parts[of[i]].isBottom = false;
    }
  }
  return parts;
}
