import { dotString } from "../../formats/write/dot.js";
import type { Loops } from "../../program/dependencies.js";
import type { CitedProgram } from "../cited-program.js";
import { clipped } from "../wording.js";
import type { Dependency, Inspection } from "./results.js";

const CONSTRAINTS = ":-";

/** Between predicates, or between atoms. Auxiliary atoms are looked through. */
export function dependenciesOf(subject: CitedProgram, { component }: Loops, byAtom: boolean): Dependency[] {
  const { program } = subject;
  const [literals, start, bodyStart] = program.arrays();
  const nodes = new Map([[CONSTRAINTS, 0]]);
  const nodeOf = new Int32Array(program.atomCount + 1);
  for (let atom = 1; atom <= program.atomCount; atom++) {
    if (!subject.isNamed(atom)) continue;
    const name = byAtom ? subject.text(atom) : subject.predicateOf(atom);
    if (!nodes.has(name)) nodes.set(name, nodes.size);
    nodeOf[atom] = nodes.get(name)!;
  }
  const names = [...nodes.keys()];
  /** For each node, whether an edge is on a loop, by twice its target plus 1 if it is negative. */
  const edges = names.map(() => new Map<number, boolean>());
  /** For an auxiliary atom under either sign, the last node, plus 1, that has looked through it. */
  const seenBy = new Int32Array(2 * program.atomCount + 2);

  function follow(node: number, loop: number, first: number): void {
    for (const pending = [2 * first]; pending.length > 0;) {
      const entry = pending.pop()!;
      for (let i = bodyStart[entry >> 1]; i < start[(entry >> 1) + 1]; i++) {
        const [atom, sign] = [Math.abs(literals[i]), (entry & 1) | +(literals[i] < 0)];
        if (nodeOf[atom] > 0) {
          const key = 2 * nodeOf[atom] + sign;
          if (!edges[node].get(key)) edges[node].set(key, !sign && loop > 0 && component[atom] === loop);
        } else if (seenBy[2 * atom + sign] !== node + 1) {
          seenBy[2 * atom + sign] = node + 1;
          for (const rule of subject.rulesFor(atom)) pending.push(2 * rule + sign);
        }
      }
    }
  }

  for (let rule = 0; rule < program.ruleCount; rule++) {
    if (start[rule] === bodyStart[rule] && !program.isChoice(rule)) follow(0, 0, rule);
    for (let i = start[rule]; i < bodyStart[rule]; i++) {
      if (nodeOf[literals[i]] > 0) follow(nodeOf[literals[i]], component[literals[i]], rule);
    }
  }
  return edges.flatMap((targets, node) =>
    Array.from(targets, ([key, loop]) => ({ from: names[node], on: names[key >> 1], negative: key % 2 === 1, loop })),
  );
}

export function dependencyDot({ dependencies, asWritten }: Inspection): string[] {
  const names = new Set(dependencies.flatMap(({ from, on }) => [from, on]));
  const numbers = new Map(Array.from(names, (name, i) => [name, i]));
  const nodeStyle = (name: string): string =>
    name === CONSTRAINTS ? 'label="constraints", shape=octagon' : `label=${dotString([clipped(name)])}`;
  const edgeStyle = ({ negative, loop }: Dependency): string =>
    negative ? ' [style=dashed, label=" not"]' : loop ? ' [color="#a3241a", penwidth=2]' : "";
  return [
    "digraph dependencies {",
    `  label="An arrow leads to what a rule needs. Positive loops are red.${asWritten ? "" : " Facts are left out."}";`,
    "  node [shape=box, style=rounded, fontname=monospace];",
    ...Array.from(names, (name, i) => `  ${i} [${nodeStyle(name)}];`),
    ...dependencies.map((edge) => `  ${numbers.get(edge.from)} -> ${numbers.get(edge.on)}${edgeStyle(edge)};`),
    "}",
  ];
}
