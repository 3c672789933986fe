/**
 * The kernel form (Costantini and Provetti): the well-founded model decides no atom, all body literals are negative,
 * and each atom is used. Constraints stay constraints, those of `&diff` and `#edge` too.
 */
import type { Control } from "../../base/control.js";
import { adjacency } from "../../base/graph.js";
import { collectedText } from "../../formats/write/collect.js";
import { writeText } from "../../formats/write/text.js";
import { valueOf, wellFoundedModel, type Values } from "../../program/deduction.js";
import { differencesOf, stateEdge } from "../../program/differences.js";
import { ALWAYS, GroundProgram } from "../../program/ground-program.js";
import type { CitedProgram } from "../cited-program.js";
import { NormalForm } from "./normal-form.js";
import { Unfolding, type Rule } from "./unfolding.js";

export function kernelText(subject: CitedProgram, control: Control): string {
  subject.admitHeadCycles({ kernel: true });
  const normal = new NormalForm(subject);
  const graph = differencesOf(subject.program);
  const edges = (graph?.edges ?? []).map((edge) => ({
    ...edge,
    literal: Math.sign(edge.literal) * (edge.literal && normal.standIn(Math.abs(edge.literal))),
  }));
  const values = wellFoundedModel(normal.program, control);
  const kernel = new GroundProgram();
  const open = edges.map(({ literal }) => Math.abs(literal)).filter((atom) => atom > 0 && values[atom] === 0);
  const costly = [...copyObjectives(subject.program, normal, values, kernel), ...open];
  const prune = (rules: Rule[]): Rule[] => withoutUnused(rules, costly, normal.program.atomCount);
  const unfolding = new Unfolding(subject, normal, prune(remainder(normal, values)), control);
  const rules = prune(unfolding.negativeRules(costly));
  for (const { head, body } of rules) kernel.addRule(false, head ? [head] : [], body);
  kernel.atomCount = normal.program.atomCount;

  for (const edge of edges) {
    const value = edge.literal === ALWAYS ? 1 : valueOf(values, edge.literal);
    if (value >= 0) stateEdge(kernel, graph!, { ...edge, literal: value > 0 ? ALWAYS : edge.literal });
  }

  const atoms = [...new Set(rules.map(({ head }) => head))];
  const names: string[] = [];
  kernel.nameOf = (atom) => names[atom];
  for (const atom of atoms.filter((each) => subject.isNamed(each) && subject.text(each)[0] !== "&")) {
    names[atom] = subject.text(atom);
    kernel.addOutput(atom, atom);
  }
  let prefix = "_not";
  while (names.some((name) => name.startsWith(`${prefix}(`))) prefix = `_${prefix}`;
  for (const [atom, opposite] of normal.opposites) if (names[atom]) names[opposite] = `${prefix}(${names[atom]})`;
  const remark =
    rules.length + edges.length > 0 ? "" : "% The kernel is empty, so the program has just one answer set\n";
  const { dialect } = subject.runtime.parsed;
  return remark + collectedText((destination) => writeText(kernel, Array.from(names), dialect, destination));
}

/** Gives the open atoms that have a cost. */
function copyObjectives(source: GroundProgram, normal: NormalForm, values: Values, kernel: GroundProgram): number[] {
  return [...source.objectives].flatMap(([priority, { literals, weights, offset }]) => {
    const objective = Object.assign(kernel.objective(priority), { offset });
    for (const [i, original] of literals.view().entries()) {
      const literal = Math.sign(original) * normal.standIn(Math.abs(original));
      if (valueOf(values, literal) > 0) objective.offset += weights.data[i];
      if (valueOf(values, literal) !== 0) continue;
      objective.literals.push(literal);
      objective.weights.push(weights.data[i]);
    }
    return Array.from(objective.literals.view(), Math.abs);
  });
}

/** What the well-founded model leaves of the rules. */
function remainder({ program, sources }: NormalForm, values: Values): Rule[] {
  return sources.flatMap((source, rule) => {
    const [[head = 0], body] = [program.headOf(rule), [...program.bodyOf(rule)]];
    if (values[head] !== 0 || body.some((literal) => valueOf(values, literal) < 0)) return [];
    return { head, body: body.filter((literal) => valueOf(values, literal) === 0), source };
  });
}

/** Drops the rules for atoms that no body uses, until there are none. */
function withoutUnused(rules: Rule[], kept: readonly number[], atomCount: number): Rule[] {
  const uses = new Int32Array(atomCount + 1);
  for (const atom of [0, ...kept]) uses[atom]++;
  for (const { body } of rules) for (const literal of body) uses[Math.abs(literal)]++;
  const { start, items } = adjacency(atomCount + 1, (add) => rules.forEach(({ head }, i) => add(head, i)));
  const unused = [...uses.keys()].filter((atom) => uses[atom] === 0);
  for (const atom of unused) {
    for (const rule of items.subarray(start[atom], start[atom + 1]))
      for (const literal of rules[rule].body) if (--uses[Math.abs(literal)] === 0) unused.push(Math.abs(literal));
  }
  return rules.filter(({ head }) => uses[head] > 0);
}
