/** Odd cycles and their handles (Costantini and Provetti), among the atoms that the well-founded model leaves open. */
import { adjacency, stronglyConnected, type Adjacency } from "../../base/graph.js";
import { valueOf, type Values } from "../../program/deduction.js";
import type { GroundProgram, Literal } from "../../program/ground-program.js";
import type { CitedProgram } from "../cited-program.js";
import { MOST_FINDINGS, type OddCycle } from "./results.js";

/** `rule` derives `atom` with the help of `literal`. */
interface Link {
  atom: number;
  rule: number;
  literal: Literal;
}

/** Gives one cycle for each strongly connected part that has any. */
export function oddCyclesOf(subject: CitedProgram, values: Values): OddCycle[] {
  const rules = new OpenRules(subject, values);
  const groups = new Map<string, { links: Link[]; count: number; hasHandle: boolean }>();
  for (const links of oddCycles(subject.program, rules)) {
    const hasHandle = links.some((link) => rules.andHandles(link).length + rules.orHandles(link).length > 0);
    const key = [hasHandle, ...[...new Set(links.map(({ rule }) => subject.origins[rule]))].sort()].join();
    if (!groups.has(key)) groups.set(key, { links, count: 0, hasHandle });
    groups.get(key)!.count++;
  }
  return [...groups.values()]
    .sort((a, b) => +a.hasHandle - +b.hasHandle)
    .slice(0, MOST_FINDINGS)
    .map(({ links, count }) => ({
      atoms: links.filter(({ atom }) => subject.isNamed(atom)).map(({ atom }) => subject.text(atom)),
      rules: [...new Map(links.map(({ rule }) => [subject.origins[rule], rule])).values()]
        .slice(0, MOST_FINDINGS)
        .map((rule) => subject.citeSource(rule)),
      andHandles: [...new Set(links.flatMap((link) => rules.andHandles(link)))].map((each) => subject.text(each)),
      orHandles: links
        .flatMap((link) => rules.orHandles(link).map((rule) => ({ ...link, rule })))
        .slice(0, MOST_FINDINGS)
        .map(({ atom, rule }) => ({
          atom: subject.text(atom),
          body: subject.bodyText(rule),
          rule: subject.citeSource(rule),
        })),
      count,
    }));
}

/** The rules as the well-founded model leaves them. */
class OpenRules {
  constructor(
    private readonly subject: CitedProgram,
    private readonly values: Values,
  ) {}

  readonly isOpen = (literal: Literal): boolean => this.values[Math.abs(literal)] === 0;
  private readonly isTrue = (literal: Literal): boolean => valueOf(this.values, literal) > 0;
  private readonly mayHold = (literal: Literal): boolean => valueOf(this.values, literal) >= 0;

  /** A choice need not be taken, so no cycle through it is in the way of an answer set. */
  mayForce(rule: number): boolean {
    const { program } = this.subject;
    return !program.isChoice(rule) && this.mayApply(rule) && program.surplus(rule, this.isTrue) < 0;
  }

  andHandles({ atom, rule, literal }: Link): Literal[] {
    const { program } = this.subject;
    const rivals = program.headOf(rule).filter((other) => other !== atom);
    return [...program.bodyOf(rule).filter((other) => other !== literal), ...rivals.map((other) => -other)].filter(
      this.isOpen,
    );
  }

  orHandles({ atom, rule }: Link): number[] {
    return [...this.subject.rulesFor(atom)].filter((other) => other !== rule && this.mayApply(other));
  }

  private mayApply(rule: number): boolean {
    const { program } = this.subject;
    return (
      program.surplus(rule, this.mayHold) >= 0 && (program.isChoice(rule) || !program.headOf(rule).some(this.isTrue))
    );
  }
}

/** Atoms lead to their rules, which follow them as nodes, and rules to the atoms of their bodies. */
function* oddCycles(program: GroundProgram, open: OpenRules): Generator<Link[]> {
  const [literals, start, bodyStart] = program.arrays();
  const atoms = program.atomCount + 1;
  const rules: number[] = [];
  for (let rule = 0; rule < program.ruleCount; rule++)
    if (start[rule] < bodyStart[rule] && open.mayForce(rule)) rules.push(rule);
  const signed = adjacency(atoms + rules.length, (add) =>
    rules.forEach((rule, index) => {
      for (let i = start[rule]; i < start[rule + 1]; i++) {
        if (!open.isOpen(literals[i])) continue;
        if (i < bodyStart[rule]) add(literals[i], atoms + index);
        else if (program.weight(rule, i) > 0) add(atoms + index, literals[i]);
      }
    }),
  );
  const { count, of } = stronglyConnected({ start: signed.start, items: signed.items.map(Math.abs) });
  const isSearched = new Uint8Array(count);
  const parent = new Int32Array(2 * of.length);
  for (let root = 1; root < atoms; root++) {
    if (isSearched[of[root]]) continue;
    isSearched[of[root]] = 1;
    const states = oddWalk(signed, of, root, parent);
    if (!states) continue;
    const first = states.findIndex((state) => state >> 1 < atoms);
    const cycle = [...states, states[1] ^ 1].slice(first, first + states.length);
    yield Array.from({ length: (cycle.length - 1) / 2 }, (_, i) => {
      const [atom, rule, next] = cycle.slice(2 * i, 2 * i + 3);
      return { atom: atom >> 1, rule: rules[(rule >> 1) - atoms], literal: ((rule ^ next) & 1 ? -1 : 1) * (next >> 1) };
    });
  }
}

/**
 * A state is twice a node, plus the parity of the negations on the way to it. This gives states that lead from a node
 * back to it with the other parity, and repeat no other node.
 */
function oddWalk(
  { start, items }: Adjacency,
  component: Int32Array,
  root: number,
  parent: Int32Array,
): number[] | undefined {
  const [source, goal] = [2 * root, 2 * root + 1];
  const queue = [source];
  parent[source] = source;
  for (const state of queue) {
    for (let i = start[state >> 1]; i < start[(state >> 1) + 1]; i++) {
      const next = 2 * Math.abs(items[i]) + ((state & 1) ^ +(items[i] < 0));
      if (component[next >> 1] !== component[root] || parent[next] !== 0) continue;
      parent[next] = state;
      queue.push(next);
    }
  }
  if (parent[goal] === 0) return undefined;
  const walk: number[] = [];
  const places = new Map<number, number>();
  for (let state = goal; ; state = parent[state]) {
    walk.push(state);
    if (places.has(state >> 1)) return walk.slice(places.get(state >> 1)).reverse();
    places.set(state >> 1, walk.length - 1);
  }
}
