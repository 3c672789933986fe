import { integers } from "../base/arrays.js";
import type { Adjacency } from "../base/graph.js";
import type { Values } from "../program/deduction.js";
import type { GroundProgram, Literal } from "../program/ground-program.js";
import { Bodies, nodeOf } from "./bodies.js";
import { Equivalences } from "./equivalences.js";
import { FALSE, TRUE, type Theory } from "./theory.js";

export interface Numbering {
  /** The theory's literal for each atom, and for each rule's body. */
  literalOf: Int32Array;
  bodyLiteralOf: Int32Array;
  /** Rules, and the literals that their bodies define. They cover all bodies that need a definition. */
  gates: { rules: Int32Array; outputs: Int32Array };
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

function mergeConstants(values: Values, atomCount: number, { start }: Adjacency, classes: Equivalences): void {
  for (let atom = 1; atom <= atomCount; atom++) {
    if (start[atom + 1] === start[atom]) classes.merge(nodeOf(atom), values[atom] > 0 ? TRUE : FALSE);
  }
}

const hasOneRule = ({ start }: Adjacency, atom: number): boolean => start[atom + 1] === start[atom] + 1;

/** An atom whose only rule has one literal is that literal. */
function mergeAliases(rules: GroundProgram, byHead: Adjacency, classes: Equivalences): void {
  const [literals, start, bodyStart] = rules.arrays();
  for (let rule = 0; rule < rules.ruleCount; rule++) {
    const head = literals[start[rule]];
    const isAlias = start[rule + 1] === bodyStart[rule] + 1 && rules.weightStart(rule) === 0;
    if (isAlias && isNormal(rules, rule) && hasOneRule(byHead, head)) {
      classes.merge(nodeOf(head), nodeOf(literals[bodyStart[rule]]));
    }
  }
}

/** Gives each rule's body a node, which the head shares if it has no other rule or is false. */
function mergeBodies(rules: GroundProgram, byHead: Adjacency, bodies: Bodies, classes: Equivalences): Int32Array {
  const [literals, start] = rules.arrays();
  const bodyNode = integers(rules.ruleCount);
  for (let rule = 0; rule < rules.ruleCount; rule++) {
    const head = literals[start[rule]];
    bodyNode[rule] = bodies.nodeFor(rule);
    if (isNormal(rules, rule) && (hasOneRule(byHead, head) || classes.find(nodeOf(head)) === FALSE)) {
      classes.merge(nodeOf(head), bodyNode[rule]);
    }
  }
  return bodyNode;
}

/** The theory's variables for the classes, each made at its first use. */
class Variables {
  private readonly ofRoot: Int32Array;

  constructor(
    private readonly classes: Equivalences,
    private readonly theory: Theory,
  ) {
    this.ofRoot = integers(classes.nodeCount + 1);
    this.ofRoot[TRUE] = TRUE;
  }

  /** Takes the literals that atoms have in the theory already. */
  adopt(given: ArrayLike<number>): void {
    for (let atom = 1; atom < given.length; atom++) {
      if (given[atom] === 0) continue;
      const root = this.classes.find(nodeOf(atom));
      this.ofRoot[Math.abs(root)] ||= root < 0 ? -given[atom] : given[atom];
      if (this.literalFor(root) !== given[atom]) this.theory.and(this.literalFor(root), [given[atom]]);
    }
  }

  ofAtoms(atomCount: number): Int32Array {
    const literalOf = integers(atomCount + 1);
    literalOf[0] = TRUE;
    for (let atom = 1; atom <= atomCount; atom++) literalOf[atom] = this.literalFor(nodeOf(atom));
    return literalOf;
  }

  /** Puts literals in place of the nodes. */
  ofNodes(nodes: Int32Array): Int32Array {
    for (let i = 0; i < nodes.length; i++) nodes[i] = this.literalFor(nodes[i]);
    return nodes;
  }

  private literalFor(node: number): number {
    const root = this.classes.find(node);
    const variable = (this.ofRoot[Math.abs(root)] ||= this.theory.newVariable());
    return root < 0 ? -variable : variable;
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
  const classes = new Equivalences(nodeOf(rules.atomCount));
  mergeConstants(values, rules.atomCount, byHead, classes);
  mergeRequired(program, rules, byHead, classes);
  mergeAliases(rules, byHead, classes);
  const bodies = new Bodies(rules, classes);
  const bodyNodes = mergeBodies(rules, byHead, bodies, classes);
  if (classes.contradictory) theory.clause([]);
  const variables = new Variables(classes, theory);
  variables.adopt(given);
  const literalOf = variables.ofAtoms(rules.atomCount);
  const gates = { rules: bodies.rules.view(), outputs: variables.ofNodes(bodies.nodes.view()) };
  return { literalOf, bodyLiteralOf: variables.ofNodes(bodyNodes), gates };
}
