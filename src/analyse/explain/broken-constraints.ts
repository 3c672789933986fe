/** The flaws of a set of atoms under which the constraints of `&diff` and `#edge` cannot hold. */
import type { Citation } from "../../base/citation.js";
import { differencesOf, ZERO, type GroundEdge } from "../../program/differences.js";
import { ALWAYS } from "../../program/ground-program.js";
import { positiveCycle } from "../../solve/difference/paths.js";
import { NOWHERE, placeless } from "../provenance/citer.js";
import type { Provenance } from "../provenance/provenance.js";
import type { Truth } from "../prover.js";
import type { Flaw } from "../results.js";
import type { Claim } from "./claim.js";
import { fromFirst } from "./cycle.js";

/** Pre: the constraints that apply can hold with the claim's values, but for the `excused` ones. */
export function brokenConstraints(
  provenance: Provenance,
  claim: Claim,
  holds: Truth,
  excused: ReadonlySet<GroundEdge>,
): Flaw[] {
  const graph = differencesOf(provenance.program);
  if (!graph || excused.size === 0) return [];
  const values = new Map<GroundEdge, string>();
  for (const [variable, weight] of claim.values) {
    const [node, atom] = [graph.variables.get(variable), `dl(${variable},${weight})`];
    if (node === undefined) continue;
    values.set({ literal: ALWAYS, from: ZERO, to: node, weight, at: NOWHERE }, atom);
    values.set({ literal: ALWAYS, from: node, to: ZERO, weight: -weight, at: NOWHERE }, atom);
  }
  const applies = (edge: GroundEdge): boolean => edge.literal === ALWAYS || holds(edge.literal);
  const kept = [...values.keys(), ...graph.edges.filter((edge) => applies(edge) && !excused.has(edge))];
  const valueOf = (node: number): number | undefined =>
    node === ZERO ? 0 : graph.isVertex(node) ? undefined : claim.values.get(graph.names[node]);
  const flaw = (edges: GroundEdge[], atoms: string[]): Flaw => {
    const rules = edges.map((edge) => ({ ...sourceOf(edge, provenance, holds), instance: `${graph.text(edge)}.` }));
    const list = edges.length > 1 ? "these constraints" : graph.text(edges[0]);
    if (atoms.length > 0)
      return {
        kind: "violated",
        message: `${atoms.join(" ")} violate${atoms.length > 1 ? "" : "s"} ${list}`,
        atoms,
        rules,
      };
    return {
      kind: "cycle",
      message: `${list} ${edges.length > 1 ? "apply, and form" : "applies, and is"} a cycle that cannot hold`,
      atoms,
      rules,
    };
  };
  return [...excused].filter(applies).flatMap((edge) => {
    const [from, to] = [valueOf(edge.from), valueOf(edge.to)];
    if (from !== undefined && to !== undefined) {
      const ends = [...new Set([edge.from, edge.to])].filter((node) => node !== ZERO);
      return to >= from + edge.weight
        ? []
        : flaw(
            [edge],
            ends.map((node) => `dl(${graph.names[node]},${valueOf(node)})`),
          );
    }
    const cycle = positiveCycle([...kept, edge], graph.names.length);
    if (!cycle) return [];
    return flaw(
      fromFirst(cycle.filter((each) => !values.has(each))),
      cycle.flatMap((each) => values.get(each) ?? []),
    );
  });
}

/** The instance that makes the edge apply, or else one that tests it. */
function sourceOf(edge: GroundEdge, provenance: Provenance, holds: Truth): Citation {
  const { program, instanceOf } = provenance;
  const atoms = new Set(edge.literal > 0 ? [edge.literal] : []);
  for (const atom of atoms) {
    for (const rule of provenance.rulesFor(atom).filter((each) => program.surplus(each, holds) >= 0)) {
      if (instanceOf[rule]) return instanceOf[rule].cite();
      for (const literal of program.bodyOf(rule)) if (literal > 0) atoms.add(literal);
    }
  }
  const statement = provenance.statements.find(({ at }) => at === edge.at);
  return statement
    ? provenance.citeRule(statement)
    : placeless(`${differencesOf(program)!.text(edge)}.`, "ground program");
}
