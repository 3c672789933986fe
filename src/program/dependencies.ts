import { integers } from "../base/arrays.js";
import { adjacency, stronglyConnected, type Adjacency } from "../base/graph.js";
import { IntList } from "../base/lists.js";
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

/**
 * The cyclic components of the positive dependency graph. It has a node for each rule as well as each atom,
 * so that a rule with many heads costs the sum of its head and body rather than their product.
 */
export function findLoops(program: GroundProgram): Loops {
  const [literals, start, bodyStart] = program.arrays();
  const atoms = program.atomCount + 1;
  const recursive = new IntList();
  for (let rule = 0; rule < program.ruleCount; rule++) {
    if (start[rule] === bodyStart[rule]) continue;
    let i = bodyStart[rule];
    while (i < start[rule + 1] && literals[i] < 0) i++;
    if (i < start[rule + 1]) recursive.push(rule);
  }
  const graph = adjacency(atoms + recursive.length, (add) => {
    for (let index = 0; index < recursive.length; index++) {
      const rule = recursive.data[index];
      for (let i = start[rule]; i < bodyStart[rule]; i++) add(literals[i], atoms + index);
      for (let i = bodyStart[rule]; i < start[rule + 1]; i++) if (literals[i] > 0) add(atoms + index, literals[i]);
    }
  });
  const { count, of } = stronglyConnected(graph);
  const size = integers(count);
  for (let node = 0; node < of.length; node++) size[of[node]]++;
  const number = integers(count);
  const loops = { component: integers(atoms), count: 0 };
  for (let atom = 1; atom < atoms; atom++) {
    if (size[of[atom]] > 1) loops.component[atom] = number[of[atom]] ||= ++loops.count;
  }
  return loops;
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
