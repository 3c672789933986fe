import { integers } from "../base/arrays.js";
import { adjacency, stronglyConnected, type Adjacency, type Components } from "../base/graph.js";
import type { ExternalValue, GroundProgram, Literal } from "./ground-program.js";

/** For each atom, the rules with it in their head. */
export function rulesByHead(program: GroundProgram): Adjacency {
  const [literals, start, bodyStart] = program.arrays();
  return adjacency(program.atomCount + 1, (add) => {
    for (let rule = 0; rule < program.ruleCount; rule++) {
      for (let i = start[rule]; i < bodyStart[rule]; i++) add(literals[i], rule);
    }
  });
}

export interface Loops {
  /** Atoms on a common positive cycle share a number from 1 to `count`; the others have 0. */
  component: Int32Array;
  count: number;
}

/** A rule with a longer head has a node of its own, and so costs the sum of its head and body, not their product. */
const LONGEST_DIRECT_HEAD = 2;

/** The cyclic components of the positive dependency graph. */
export function findLoops(program: GroundProgram): Loops {
  const [literals, start, bodyStart] = program.arrays();
  const atoms = program.atomCount + 1;
  const graph = adjacency(atoms + longHeads(program), (add) => {
    let nextNode = atoms;
    for (let rule = 0; rule < program.ruleCount; rule++) {
      const isLong = bodyStart[rule] - start[rule] > LONGEST_DIRECT_HEAD;
      if (isLong) for (let i = start[rule]; i < bodyStart[rule]; i++) add(literals[i], nextNode);
      for (let head = start[rule], end = isLong ? head + 1 : bodyStart[rule]; head < end; head++) {
        const node = isLong ? nextNode++ : literals[head];
        for (let i = bodyStart[rule]; i < start[rule + 1]; i++) if (literals[i] > 0) add(node, literals[i]);
      }
    }
  });
  const components = stronglyConnected(graph);
  const { count, of } = components;
  const isCyclic = cyclicComponents(graph, components);
  const number = integers(count);
  const loops = { component: integers(atoms), count: 0 };
  for (let atom = 1; atom < atoms; atom++) {
    if (isCyclic[of[atom]]) loops.component[atom] = number[of[atom]] ||= ++loops.count;
  }
  return loops;
}

function longHeads(program: GroundProgram): number {
  const [, start, bodyStart] = program.arrays();
  let count = 0;
  for (let rule = 0; rule < program.ruleCount; rule++) if (bodyStart[rule] - start[rule] > LONGEST_DIRECT_HEAD) count++;
  return count;
}

/** For each component, 1 if an edge stays within it. */
function cyclicComponents({ start, items }: Adjacency, { count, of }: Components): Uint8Array {
  const isCyclic = new Uint8Array(count);
  for (let node = 0; node < of.length; node++) {
    const own = of[node];
    for (let i = start[node]; i < start[node + 1] && !isCyclic[own]; i++) if (of[items[i]] === own) isCyclic[own] = 1;
  }
  return isCyclic;
}

/** The key of a literal in `bodyOccurrences`. */
export function literalKey(literal: Literal): number {
  return literal > 0 ? 2 * literal : 1 - 2 * literal;
}

/** For each literal, two items per occurrence in the body of a rule with a head: the rule and the position. */
export function bodyOccurrences(program: GroundProgram): Adjacency {
  const [literals, start, bodyStart] = program.arrays();
  return adjacency(2 * program.atomCount + 2, (add) => {
    for (let rule = 0; rule < program.ruleCount; rule++) {
      if (start[rule] === bodyStart[rule]) continue;
      for (let i = bodyStart[rule]; i < start[rule + 1]; i++) {
        add(literalKey(literals[i]), rule);
        add(literalKey(literals[i]), i);
      }
    }
  });
}

/** The external atoms that no rule defines, with their values. */
export function undefinedExternals(program: GroundProgram): Map<number, ExternalValue> {
  return new Map([...program.externals].filter(([atom]) => !program.hasRule(atom)));
}

/** Those of them that may be true. */
export function inputAtoms(program: GroundProgram): Map<number, ExternalValue> {
  return new Map([...undefinedExternals(program)].filter(([, value]) => value !== "false"));
}
