/** Why a program has no answer set, where its `&diff` and `#edge` constraints are to blame. */
import type { Citation } from "../../base/citation.js";
import type { Control } from "../../base/control.js";
import { Interrupted } from "../../base/errors.js";
import type { Runtime } from "../../ground/runtime.js";
import type { GroundEdge } from "../../program/differences.js";
import { inputAtoms } from "../../program/dependencies.js";
import { ALWAYS, GroundProgram } from "../../program/ground-program.js";
import { positiveCycle } from "../../solve/difference/paths.js";
import { placeIn } from "../../syntax/source.js";
import { statementText } from "../../syntax/statement-text.js";
import { Prover } from "../prover.js";
import type { Conflict } from "../results.js";

/** A copy in which each edge applies only if its switch is chosen. */
function switchable(source: GroundProgram): { program: GroundProgram; edgeOf: Map<number, GroundEdge> } {
  const { edges } = source.differences!;
  const program = new GroundProgram();
  const graph = (program.differences = source.differences!.withEdges([]));
  const edgeOf = new Map<number, GroundEdge>();
  program.atomCount = source.atomCount;
  program.appendRules(source, 0, (atom) => atom);
  for (const [atom, value] of inputAtoms(source)) program.addRule(value === "free", [atom], []);
  for (const edge of edges) {
    const [chosen, literal] = [program.newAtom(), program.newAtom()];
    program.addRule(true, [chosen], []);
    program.addRule(false, [literal], edge.literal === ALWAYS ? [chosen] : [chosen, edge.literal]);
    graph.add({ ...edge, literal });
    edgeOf.set(chosen, edge);
  }
  return { program, edgeOf };
}

function cite({ reporter, parsed, emitter }: Runtime, edge: GroundEdge): Citation {
  const [source, offset] = reporter.sources.locate(edge.at);
  const { file, line, column } = placeIn(source, offset);
  const instance = `${emitter.program.differences!.text(edge)}.`;
  return {
    place: { file, line, column },
    rule: statementText(source, offset, parsed.dialect),
    variables: {},
    instance,
  };
}

/** Undefined if the rules have no answer set even without the constraints. Pre: they have none with them. */
export async function differenceConflict(ordinary: Runtime, control: Control): Promise<Conflict | undefined> {
  const { program, edgeOf } = switchable(ordinary.emitter.program);
  let members = [...edgeOf.keys()];
  const prover = new Prover(program, control, members);
  if (!(await prover.allows([]))) return undefined;
  const narrowTo = async (some: number[]): Promise<void> => {
    if (!(await prover.allows(some))) members = prover.needed(some);
  };
  let minimal = false;
  try {
    await narrowTo(members);
    for (const member of members) {
      if (members.includes(member)) await narrowTo(members.filter((other) => other !== member));
    }
    minimal = true;
  } catch (error) {
    if (!(error instanceof Interrupted)) throw error;
  }
  const edges = members.map((member) => edgeOf.get(member)!);
  const cycle = positiveCycle(edges, program.differences!.names.length);
  const isCycle = cycle?.length === edges.length;
  edges.sort((a, b) => a.at - b.at);
  const first = isCycle ? cycle.indexOf(edges[0]) : 0;
  const rules = (isCycle ? [...cycle.slice(first), ...cycle.slice(0, first)] : edges).map((edge) =>
    cite(ordinary, edge),
  );
  return { rules, definitions: [], minimal, cycles: isCycle ? "one" : "several" };
}
