/** Why a program has no answer set, where its `&diff` and `#edge` constraints are to blame. */
import type { Citation } from "../../base/citation.js";
import type { Control } from "../../base/control.js";
import { Interrupted } from "../../base/errors.js";
import { differencesOf, stateEdge, type Differences, type GroundEdge } from "../../program/differences.js";
import { ALWAYS, type GroundProgram, type Literal } from "../../program/ground-program.js";
import { positiveCycle } from "../../solve/difference/paths.js";
import { Citer, NOWHERE, placeless } from "../provenance/citer.js";
import { Prover } from "../prover.js";
import type { Conflict } from "../results.js";
import type { Subject } from "../subject.js";
import { View } from "../view.js";

/** States an edge that applies only while a further literal holds. */
export function stateEdgeIf(program: GroundProgram, graph: Differences, edge: GroundEdge, proviso: Literal): void {
  const literal = program.newAtom();
  program.addRule(false, [literal], edge.literal === ALWAYS ? [proviso] : [proviso, edge.literal]);
  stateEdge(program, graph, { ...edge, literal });
}

/** Each by its statement, with the constraint itself as the instance. */
export function citeEdges({ runtime, listing }: Subject, graph: Differences, edges: readonly GroundEdge[]): Citation[] {
  const citer = new Citer(runtime);
  return edges.map((edge) => {
    const instance = `${graph.text(edge)}.`;
    return listing || edge.at === NOWHERE
      ? placeless(instance, "ground program")
      : { ...citer.cite(edge.at), instance };
  });
}

/** Begins it with the statement that comes first. */
export function fromFirst<E extends GroundEdge>(cycle: readonly E[]): E[] {
  const first = cycle.reduce((best, { at }, i) => (at < cycle[best].at ? i : best), 0);
  return [...cycle.slice(first), ...cycle.slice(0, first)];
}

/** Undefined if the rules have no answer set even without the constraints. Pre: they have none with them. */
export async function differenceConflict(subject: Subject, control: Control): Promise<Conflict | undefined> {
  const graph = differencesOf(subject.program)!;
  const { program } = control.interruptibly(() => new View(subject.program, { withoutTheories: true }));
  const edgeOf = new Map(graph.edges.map((edge) => [program.newAtom(), edge]));
  let members = [...edgeOf.keys()];
  program.addRule(true, members, []);
  for (const [member, edge] of edgeOf) stateEdgeIf(program, graph, edge, member);
  const prover = new Prover(program, control, members);
  if (!(await prover.allows([]))) return undefined;
  /** Set when the members are just one cycle. No part of it has another, so each is needed. */
  let cycle: GroundEdge[] | undefined;
  const narrowTo = async (some: number[]): Promise<void> => {
    if (await prover.allows(some)) return;
    members = prover.needed(some);
    const found = positiveCycle(
      members.map((member) => edgeOf.get(member)!),
      graph.names.length,
    );
    if (found?.length === members.length) cycle = found;
  };
  let minimal = false;
  try {
    await narrowTo(members);
    for (const member of members) {
      if (!cycle && members.includes(member)) await narrowTo(members.filter((other) => other !== member));
    }
    minimal = true;
  } catch (error) {
    if (!(error instanceof Interrupted)) throw error;
  }
  const edges = cycle ? fromFirst(cycle) : members.map((member) => edgeOf.get(member)!).sort((a, b) => a.at - b.at);
  return { rules: citeEdges(subject, graph, edges), definitions: [], minimal, cycles: cycle ? "one" : "several" };
}
