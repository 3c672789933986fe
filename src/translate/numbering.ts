import { integers } from "../base/arrays.js";
import type { Adjacency } from "../base/graph.js";
import { IntList } from "../base/lists.js";
import type { Values } from "../program/deduction.js";
import type { GroundProgram, Literal } from "../program/ground-program.js";
import { Bodies, nodeOf } from "./bodies.js";
import { Equivalences } from "./equivalences.js";
import { FALSE, TRUE, type Theory } from "./theory.js";

export interface Numbering {
  /** The theory's literal for each atom, and for each rule's body. */
  literalOf: Int32Array;
  bodyLiteralOf: Int32Array;
  /** Pairs of a rule and the literal that its body defines. They cover all bodies that need a definition. */
  gates: IntList;
}

/** The rule derives its single head atom whenever its body holds. */
export function isNormal(rules: GroundProgram, rule: number): boolean {
  return !rules.isChoice(rule) && rules.bodyStart.data[rule] - rules.start.data[rule] === 1;
}

/** Makes TRUE what the one-literal constraints require, and what that in turn requires of bodies. */
function mergeRequired(program: GroundProgram, rules: GroundProgram, byHead: Adjacency, classes: Equivalences): void {
  const required: Literal[] = [];
  const [literals, start, bodyStart] = program.arrays();
  for (let rule = 0; rule < program.ruleCount; rule++) {
    const isUnit = start[rule] === bodyStart[rule] && start[rule + 1] === start[rule] + 1;
    if (isUnit && !program.isChoice(rule) && program.weightStart(rule) === 0) required.push(-literals[start[rule]]);
  }
  for (let literal; (literal = required.pop());) {
    if (!classes.merge(nodeOf(literal), TRUE)) continue;
    const [first, end] = [byHead.start[Math.abs(literal)], byHead.start[Math.abs(literal) + 1]];
    for (const rule of byHead.items.subarray(first, end)) {
      if (rules.weightStart(rule) !== 0) continue;
      const body = rules.bodyOf(rule);
      if (literal > 0 && end === first + 1) for (const needed of body) required.push(needed);
      if (literal < 0 && body.length === 1 && isNormal(rules, rule)) required.push(-body[0]);
    }
  }
}

/** Gives one variable to each class of atoms and bodies that the completion makes equivalent (Gebser et al. 2008). */
export function numbered(
  program: GroundProgram,
  values: Values,
  rules: GroundProgram,
  byHead: Adjacency,
  theory: Theory,
  given: ArrayLike<number>,
): Numbering {
  const [literals, start, bodyStart] = rules.arrays();
  const classes = new Equivalences(nodeOf(rules.atomCount));
  const hasOneRule = (atom: number): boolean => byHead.start[atom + 1] === byHead.start[atom] + 1;
  for (let atom = 1; atom <= rules.atomCount; atom++) {
    if (byHead.start[atom + 1] === byHead.start[atom]) classes.merge(nodeOf(atom), values[atom] > 0 ? TRUE : FALSE);
  }
  mergeRequired(program, rules, byHead, classes);
  for (let rule = 0; rule < rules.ruleCount; rule++) {
    const head = literals[start[rule]];
    const isAlias = start[rule + 1] === bodyStart[rule] + 1 && rules.weightStart(rule) === 0;
    if (isAlias && isNormal(rules, rule) && hasOneRule(head)) {
      classes.merge(nodeOf(head), nodeOf(literals[bodyStart[rule]]));
    }
  }
  const bodies = new Bodies(rules, classes);
  const bodyNode = integers(rules.ruleCount);
  for (let rule = 0; rule < rules.ruleCount; rule++) {
    const head = literals[start[rule]];
    bodyNode[rule] = bodies.nodeFor(rule);
    if (isNormal(rules, rule) && (hasOneRule(head) || classes.find(nodeOf(head)) === FALSE)) {
      classes.merge(nodeOf(head), bodyNode[rule]);
    }
  }
  if (classes.contradictory) theory.clause([]);

  const variableOf = integers(classes.nodeCount + 1);
  variableOf[TRUE] = TRUE;
  const literalFor = (node: number): number => {
    const root = classes.find(node);
    const variable = (variableOf[Math.abs(root)] ||= theory.newVariable());
    return root < 0 ? -variable : variable;
  };
  for (let atom = 1; atom < given.length; atom++) {
    if (given[atom] === 0) continue;
    const root = classes.find(nodeOf(atom));
    variableOf[Math.abs(root)] ||= root < 0 ? -given[atom] : given[atom];
    if (literalFor(root) !== given[atom]) theory.and(literalFor(root), [given[atom]]);
  }
  const literalOf = integers(rules.atomCount + 1);
  literalOf[0] = TRUE;
  for (let atom = 1; atom <= rules.atomCount; atom++) literalOf[atom] = literalFor(nodeOf(atom));
  const gates = new IntList();
  for (let i = 0; i < bodies.rules.length; i++) {
    gates.push(bodies.rules.data[i]);
    gates.push(literalFor(bodies.nodes.data[i]));
  }
  for (let rule = 0; rule < rules.ruleCount; rule++) bodyNode[rule] = literalFor(bodyNode[rule]);
  return { literalOf, bodyLiteralOf: bodyNode, gates };
}
