/**
 * Rules like `sum(I+J) :- x(I), y(J).`, where `x(I)` implies `x(I-1)` and `y(J)` implies `y(J-1)`, compute with numbers
 * in the order encoding. Their bodies need no variables: sorted so that the first literals get stronger and the second
 * weaker, one of them holds just when no step between two is missed. That takes two clauses for each, as in a totaliser
 * (Bailleux and Boufkhad 2003), and they follow from the completion by resolution.
 */
import { integers } from "../base/arrays.js";
import type { Control } from "../base/control.js";
import type { Adjacency } from "../base/graph.js";
import { IntList } from "../base/lists.js";
import { GroundProgram, type Literal } from "../program/ground-program.js";
import type { Definitions } from "../program/shift.js";
import { isNormal } from "./numbering.js";
import type { Theory } from "./theory.js";

/** Fewer bodies keep their variables, which cost little and may serve in lemmas. */
const FEWEST_RULES = 8;
/** For the same reason, all do unless the program would then be this many times smaller. */
const LEAST_SAVING = 2;
const ATOMS_PER_CHECKPOINT = 1 << 12;

/** Disjoint sequences of atoms, in which each implies the one before. */
class Chains {
  private readonly weaker: Int32Array;
  private readonly stronger: Int32Array;
  private readonly chainOf: Int32Array;
  private readonly rankOf: Int32Array;

  /** The implications are those of the constraints like `:- p, not q.`, and then those of the rules like `q :- p.` */
  constructor(program: GroundProgram, rules: GroundProgram) {
    [this.weaker, this.stronger, this.chainOf, this.rankOf] = Array.from({ length: 4 }, () =>
      integers(rules.atomCount + 1),
    );
    this.linkBy(program, 0);
    this.linkBy(rules, 1);
    for (let first = 1; first <= rules.atomCount; first++) {
      if (this.weaker[first] !== 0 || this.stronger[first] === 0) continue;
      for (let atom = first, rank = 1; atom !== 0; atom = this.stronger[atom]) {
        this.chainOf[atom] = first;
        this.rankOf[atom] = rank++;
      }
    }
  }

  /** 0 if it is in none. The negations of a chain form another. */
  chain(literal: Literal): number {
    return literal > 0 ? this.chainOf[literal] : -this.chainOf[-literal];
  }

  /** A literal implies those of its chain that rank lower. */
  rank(literal: Literal): number {
    return literal > 0 ? this.rankOf[literal] : -this.rankOf[-literal];
  }

  private linkBy(program: GroundProgram, heads: 0 | 1): void {
    const { weaker, stronger } = this;
    const [literals, start, bodyStart] = program.arrays();
    for (let rule = 0; rule < program.ruleCount; rule++) {
      const at = start[rule];
      if (start[rule + 1] !== at + 2 || bodyStart[rule] !== at + heads) continue;
      if (program.isChoice(rule) || program.weightStart(rule) !== 0) continue;
      const one = heads === 1 ? -literals[at] : literals[at];
      const [premise, conclusion] = [Math.max(one, literals[at + 1]), -Math.min(one, literals[at + 1])];
      if (premise < 0 || conclusion < 0 || weaker[premise] !== 0 || stronger[conclusion] !== 0) continue;
      weaker[premise] = conclusion;
      stronger[conclusion] = premise;
    }
  }
}

interface Body {
  rule: number;
  first: Literal;
  second: Literal;
}

export class Staircases {
  /** For each step: the atom that stands for its staircase, and its two literals. */
  private readonly steps = new IntList();

  get stepCount(): number {
    return this.steps.length / 3;
  }

  /** Puts a freely chosen atom in place of the bodies of each staircase, for `defineStep` to tie it to them. */
  extract(definitions: Definitions, byHead: Adjacency, program: GroundProgram, control: Control): Definitions {
    const { rules, component } = definitions;
    const result = new GroundProgram();
    result.atomCount = rules.atomCount;
    let chains: Chains | undefined;
    let isTaken: Uint8Array | undefined;
    let left = rules.ruleCount;
    for (let atom = 1; atom <= rules.atomCount; atom++) {
      if (atom % ATOMS_PER_CHECKPOINT === 0) control.checkpoint();
      // The tests of a loop need each of its bodies.
      if (byHead.start[atom + 1] - byHead.start[atom] < FEWEST_RULES || component[atom] !== 0) continue;
      const pairs = rulesOfPairs(rules, byHead, atom);
      if (pairs.length < FEWEST_RULES) continue;
      chains ??= new Chains(program, rules);
      for (const bodies of byChains(rules, pairs, chains)) {
        const some = result.newAtom();
        result.addRule(true, [some], []);
        result.addRule(false, [atom], [some]);
        this.addSteps(some, bodies, chains);
        isTaken ??= new Uint8Array(rules.ruleCount);
        for (const { rule } of bodies) isTaken[rule] = 1;
        left -= bodies.length;
      }
    }
    if (!isTaken || LEAST_SAVING * left > rules.ruleCount) {
      this.steps.length = 0;
      return definitions;
    }
    for (let rule = 0; rule < rules.ruleCount; rule++) if (!isTaken[rule]) result.addRuleOf(rules, rule);
    const longer = integers(result.atomCount + 1);
    longer.set(component);
    return { rules: result, component: longer, count: definitions.count };
  }

  defineStep(step: number, literalOf: (literal: Literal) => number, theory: Theory): void {
    const { data, length } = this.steps;
    const at = 3 * step;
    const some = literalOf(data[at]);
    const first = literalOf(data[at + 1]);
    const second = literalOf(data[at + 2]);
    theory.clause([some, -first, -second]);
    theory.clause(at > 0 && data[at - 3] === data[at] ? [-some, first, literalOf(data[at - 1])] : [-some, first]);
    if (at + 3 === length || data[at + 3] !== data[at]) theory.clause([-some, second]);
  }

  /** A body that implies an earlier one makes no step. */
  private addSteps(some: number, bodies: readonly Body[], chains: Chains): void {
    let lowest = Infinity;
    for (const { first, second } of bodies) {
      if (chains.rank(second) >= lowest) continue;
      lowest = chains.rank(second);
      this.steps.push(some);
      this.steps.push(first);
      this.steps.push(second);
    }
  }
}

/** The atom's normal rules whose bodies are conjunctions of two literals. */
function rulesOfPairs(rules: GroundProgram, { start, items }: Adjacency, atom: number): number[] {
  const pairs: number[] = [];
  for (let i = start[atom]; i < start[atom + 1]; i++) {
    const rule = items[i];
    if (isNormal(rules, rule) && rules.weightStart(rule) === 0 && rules.bound(rule) === 2) pairs.push(rule);
  }
  return pairs;
}

/** The large groups of bodies with literals from the same two chains, each by ascending ranks. */
function byChains(rules: GroundProgram, pairs: readonly number[], chains: Chains): Body[][] {
  const [literals, , bodyStart] = rules.arrays();
  const bodies: Body[] = [];
  for (const rule of pairs) {
    const one = literals[bodyStart[rule]];
    const other = literals[bodyStart[rule] + 1];
    if (chains.chain(one) === 0 || chains.chain(other) === 0) continue;
    const isInOrder = chains.chain(one) <= chains.chain(other);
    bodies.push({ rule, first: isInOrder ? one : other, second: isInOrder ? other : one });
  }
  const apart = (a: Body, b: Body): number =>
    chains.chain(a.first) - chains.chain(b.first) || chains.chain(a.second) - chains.chain(b.second);
  bodies.sort(
    (a, b) =>
      apart(a, b) || chains.rank(a.first) - chains.rank(b.first) || chains.rank(a.second) - chains.rank(b.second),
  );
  const groups: Body[][] = [];
  for (let from = 0, to = 1; from < bodies.length; to++) {
    if (to < bodies.length && apart(bodies[from], bodies[to]) === 0) continue;
    if (to - from >= FEWEST_RULES) groups.push(bodies.slice(from, to));
    from = to;
  }
  return groups;
}
