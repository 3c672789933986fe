import { adjacency } from "../../base/graph.js";
import type { Loops } from "../../program/dependencies.js";
import { headCyclesOf, type CitedProgram } from "../cited-program.js";
import { MOST_FINDINGS, type Loop } from "./results.js";

interface Group {
  predicates: string[];
  count: number;
  largest: number[];
  /** One ground rule for each source rule. */
  rules: Map<number, number>;
  headCycle?: number;
}

/** Sums up the positive loops by their predicates. */
export function loopsOf(subject: CitedProgram, { component, count }: Loops): Loop[] {
  const { program, origins } = subject;
  const members = adjacency(count + 1, (add) => component.forEach((loop, atom) => loop > 0 && add(loop, atom)));
  const groups = new Map<string, Group>();
  for (let loop = 1; loop <= count; loop++) {
    const atoms = [...members.items.subarray(members.start[loop], members.start[loop + 1])];
    const named = atoms.filter((atom) => subject.isNamed(atom));
    const predicates = [...new Set(named.map((atom) => subject.predicateOf(atom)))].sort();
    const group: Group = groups.get(predicates.join()) ?? { predicates, count: 0, largest: [], rules: new Map() };
    groups.set(predicates.join(), group);
    group.count++;
    if (named.length > group.largest.length) group.largest = named;
    for (const rule of new Set(atoms.flatMap((atom) => [...subject.rulesFor(atom)]))) {
      const isInside = (literal: number): boolean => component[literal] === loop;
      if (!group.rules.has(origins[rule]) && program.bodyOf(rule).some(isInside)) group.rules.set(origins[rule], rule);
      if (headCyclesOf(program, rule, component).includes(loop)) group.headCycle ??= rule;
    }
  }
  return [...groups.values()]
    .sort((a, b) => +(a.headCycle === undefined) - +(b.headCycle === undefined) || b.largest.length - a.largest.length)
    .slice(0, MOST_FINDINGS)
    .map(({ predicates, count, largest, rules, headCycle }) => ({
      predicates,
      count,
      atoms: largest.map((atom) => subject.text(atom)),
      rules: [...rules]
        .sort(([a], [b]) => a - b)
        .slice(0, MOST_FINDINGS)
        .map(([, rule]) => subject.citeSource(rule)),
      ...(headCycle !== undefined && { headCycle: subject.citeSource(headCycle) }),
    }));
}
