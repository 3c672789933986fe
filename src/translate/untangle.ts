/**
 * Takes apart the loops that need no test during search. All atoms stay, and so do the answer sets. There are two
 * simplifications, and each follows from the completion with loop formulas:
 * 1. Atoms on a cycle of rules like `a :- b.` are equivalent (Gebser et al. 2008). The first of them gets the rules of
 *    all, and each other one follows from it. The formula is that of the cycle's atoms.
 * 2. An atom that can only be derived after another gives that one no support. The formulas are those of the atoms
 *    that come after it, with and without itself. So a loop with one external support falls apart.
 */
import { integers } from "../base/arrays.js";
import type { Control } from "../base/control.js";
import { adjacency, stronglyConnected } from "../base/graph.js";
import { IntList } from "../base/lists.js";
import { GroundProgram } from "../program/ground-program.js";
import { shifted, type Definitions } from "../program/shift.js";
import { Dominators } from "./dominators.js";
import { isNormal } from "./numbering.js";
import { total } from "./theory.js";

/** A round is linear in the program, and a program can be made to need a round for each of its loops. */
const MOST_ROUNDS = 8;
/** In the graph of derivations, it stands for all that is not on the loop. */
const OUTSIDE = 0;

export function untangled(definitions: Definitions, control: Control): Definitions {
  for (let rounds = 0; rounds < MOST_ROUNDS && definitions.count > 0; rounds++) {
    control.checkpoint();
    const round = new Round(definitions);
    const rules = round.result();
    if (!rules) break;
    definitions = shifted(rules);
    if (round.isFinal) break;
  }
  return definitions;
}

class Round {
  /** No rule on a loop has two heads or two inner literals, so that the graphs below have missed nothing. */
  isFinal = true;
  private readonly rules: GroundProgram;
  private readonly component: Int32Array;
  private readonly loopRules = new IntList();
  /** The atoms on loops, by node. Atoms that are equivalent have the first one's node in `nodeOf`. */
  private readonly atoms = new IntList();
  private readonly nodeOf: Int32Array;
  private readonly order: Dominators;

  constructor({ rules, component }: Definitions) {
    this.rules = rules;
    this.component = component;
    this.nodeOf = integers(component.length);
    this.atoms.push(OUTSIDE);
    this.listLoops();
    this.mergeCycles();
    this.order = new Dominators(adjacency(this.atoms.length, (add) => this.forEachDerivation(add)));
  }

  /** Undefined if nothing changes. */
  result(): GroundProgram | undefined {
    const { rules } = this;
    const changed = this.loopRules.view().filter((rule) => this.changes(rule));
    if (changed.length === 0) return undefined;
    const result = new GroundProgram();
    result.atomCount = rules.atomCount;
    result.literals.reserve(rules.literals.length);
    for (let rule = 0, next = 0; rule < rules.ruleCount; rule++) {
      if (next < changed.length && changed[next] === rule) this.rewrite(changed[next++], result);
      else result.addRuleOf(rules, rule);
    }
    for (const atom of this.atoms.view()) {
      if (this.first(atom) !== atom) result.addRule(false, [atom], [this.first(atom)]);
    }
    return result;
  }

  private listLoops(): void {
    const { rules, component, atoms, nodeOf } = this;
    const [literals, start] = rules.arrays();
    for (let atom = 1; atom < component.length; atom++) {
      if (component[atom] === 0) continue;
      nodeOf[atom] = atoms.length;
      atoms.push(atom);
    }
    for (let rule = 0; rule < rules.ruleCount; rule++) if (component[literals[start[rule]]]) this.loopRules.push(rule);
  }

  private mergeCycles(): void {
    const { rules, atoms, nodeOf } = this;
    const [literals, start] = rules.arrays();
    const copies = this.loopRules.view().filter((rule) => this.isCopy(rule));
    if (copies.length === 0) return;
    const graph = adjacency(atoms.length, (add) => {
      for (const rule of copies) add(nodeOf[literals[start[rule]]], nodeOf[literals[start[rule] + 1]]);
    });
    const { count, of } = stronglyConnected(graph);
    const firstOf = integers(count);
    for (let node = 1; node < atoms.length; node++) nodeOf[atoms.data[node]] = firstOf[of[node]] ||= node;
  }

  /** Whether the rule is like `a :- b.`, within a loop. */
  private isCopy(rule: number): boolean {
    const { rules } = this;
    const first = rules.start.data[rule];
    if (rules.start.data[rule + 1] !== first + 2 || !isNormal(rules, rule) || rules.weightStart(rule) !== 0)
      return false;
    return this.isInner(rules.literals.data[first + 1], rules.literals.data[first]);
  }

  /** Gives edges such that, whenever a rule derives an atom, one of them leads there from what was derived before. */
  private forEachDerivation(add: (from: number, to: number) => void): void {
    const { rules, nodeOf, loopRules } = this;
    const [literals, start, bodyStart] = rules.arrays();
    for (let index = 0; index < loopRules.length; index++) {
      const rule = loopRules.data[index];
      const head = literals[start[rule]];
      const hasOneHead = bodyStart[rule] === start[rule] + 1;
      const isWeighted = rules.weightStart(rule) !== 0;
      const needsAny = isWeighted && hasOneHead && rules.surplus(rule, (literal) => !this.isInner(literal, head)) < 0;
      if (isWeighted || !hasOneHead) this.isFinal = false;
      let from = OUTSIDE;
      for (let i = bodyStart[rule]; i < start[rule + 1]; i++) {
        if (!this.isInner(literals[i], head)) continue;
        if (needsAny) add(nodeOf[literals[i]], nodeOf[head]);
        else if (from !== OUTSIDE) this.isFinal = false;
        else if (!isWeighted) from = nodeOf[literals[i]];
      }
      if (!needsAny) for (let i = start[rule]; i < bodyStart[rule]; i++) add(from, nodeOf[literals[i]]);
    }
  }

  /** Whether the literal is an atom of the head's component. */
  private isInner(literal: number, head: number): boolean {
    return literal > 0 && this.component[literal] === this.component[head];
  }

  /** The first atom that is equivalent to one on a loop. */
  private first(atom: number): number {
    return this.atoms.data[this.nodeOf[atom]];
  }

  private comesAfter(literal: number, head: number): boolean {
    return this.isInner(literal, head) && this.order.dominates(this.nodeOf[head], this.nodeOf[literal]);
  }

  /** Whether a conjunction has an atom that comes after `head`; for a sum, whether it has one and no other head. */
  private isCircular(rule: number, head: number): boolean {
    const { rules } = this;
    const [start, bodyStart] = [rules.start.data, rules.bodyStart.data];
    if (rules.weightStart(rule) !== 0 && bodyStart[rule] > start[rule] + 1) return false;
    for (let i = bodyStart[rule]; i < start[rule + 1]; i++) {
      if (this.comesAfter(rules.literals.data[i], head)) return true;
    }
    return false;
  }

  private changes(rule: number): boolean {
    const { rules } = this;
    const literals = rules.literals.data;
    const first = rules.start.data[rule];
    for (let i = first; i < rules.start.data[rule + 1]; i++) {
      if (this.isInner(literals[i], literals[first]) && this.first(literals[i]) !== literals[i]) return true;
      if (i < rules.bodyStart.data[rule] && this.isCircular(rule, literals[i])) return true;
    }
    return false;
  }

  private rewrite(rule: number, result: GroundProgram): void {
    const { rules } = this;
    const isChoice = rules.isChoice(rule);
    const isWeighted = rules.weightStart(rule) !== 0;
    // The usual case, without the arrays below.
    if (!isWeighted && !isChoice && this.isCircular(rule, rules.literals.data[rules.start.data[rule]])) return;
    const given = rules.headOf(rule);
    const supported = isWeighted ? given : given.filter((atom) => !this.isCircular(rule, atom));
    // A disjunction with such an atom holds whenever its body does.
    if (supported.length < (isChoice ? 1 : given.length)) return;
    const head = [...new Set(supported.map((atom) => this.first(atom)))];
    const body = Array.from(rules.bodyOf(rule), (each) => (this.isInner(each, head[0]) ? this.first(each) : each));
    if (!isWeighted) return result.addRule(isChoice, head, [...new Set(body)]);
    const counts = (_: number, i: number): boolean => head.length > 1 || !this.comesAfter(body[i], head[0]);
    const [bound, literals, weights] = [rules.bound(rule), body.filter(counts), rules.weightsOf(rule).filter(counts)];
    const spare = total(weights) - bound;
    if (spare < 0) return;
    if (weights.every((weight) => weight > spare)) result.addRule(isChoice, head, literals);
    else result.addWeightRule(isChoice, head, bound, literals, weights);
  }
}
