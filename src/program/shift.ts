import { findLoops, type Loops } from "./dependencies.js";
import { GroundProgram, type Literal } from "./ground-program.js";

/** Up to this many head atoms, the quadratic size of plain shifting costs less than auxiliary atoms. */
const LONGEST_PLAIN_SHIFT = 8;

/** Rules with heads, in each of which the head atoms lie in one component or in no loop at all. */
export interface Definitions extends Loops {
  rules: GroundProgram;
}

/** The head's atoms by component. In a disjunction, each atom outside the loops stands alone. */
function headParts(rules: GroundProgram, rule: number, component: Int32Array): number[][] {
  const parts = new Map<number, number[]>();
  for (const atom of rules.headOf(rule)) {
    const key = component[atom] || (rules.isChoice(rule) ? 0 : -atom);
    if (parts.has(key)) parts.get(key)!.push(atom);
    else parts.set(key, [atom]);
  }
  return [...parts.values()];
}

/** For each part, a literal that holds when no atom of the parts before it does. The first has none. */
function noneBefore(parts: number[][], result: GroundProgram): Literal[][] {
  const literals: Literal[][] = [[]];
  for (const part of parts.slice(0, -1)) {
    const some = result.newAtom();
    for (const atom of part) result.addRule(false, [some], [atom]);
    for (const none of literals[literals.length - 1]) result.addRule(false, [some], [-none]);
    literals.push([-some]);
  }
  return literals;
}

function addParts(rules: GroundProgram, rule: number, parts: number[][], result: GroundProgram): void {
  const choice = rules.isChoice(rule);
  const head = [...rules.headOf(rule)];
  const long = head.length > LONGEST_PLAIN_SHIFT;
  let body = [...rules.bodyOf(rule)];
  if (rules.weightStart(rule) !== 0 || (long && body.length > 1)) {
    body = [result.newAtom()];
    result.addWithBodyOf(false, body, rules, rule);
  }
  const before = long && !choice ? noneBefore(parts, result) : [];
  const after = long && !choice ? noneBefore([...parts].reverse(), result).reverse() : [];
  for (const [i, part] of parts.entries()) {
    if (choice) result.addRule(true, part, body);
    else if (long) result.addRule(false, part, [...body, ...before[i], ...after[i]]);
    else result.addRule(false, part, [...body, ...head.filter((atom) => !part.includes(atom)).map((atom) => -atom)]);
  }
}

/**
 * Splits each head by components, shifting the other parts of a disjunction into the body
 * (Ben-Eliyahu and Dechter 1994; by components, Drescher et al. 2008). Only head cycles stay disjunctive.
 */
export function shifted(rules: GroundProgram): Definitions {
  const loops = findLoops(rules);
  const [, start, bodyStart] = rules.arrays();
  const split = new Map<number, number[][]>();
  for (let rule = 0; rule < rules.ruleCount; rule++) {
    if (bodyStart[rule] - start[rule] < 2 || (loops.count === 0 && rules.isChoice(rule))) continue;
    const parts = headParts(rules, rule, loops.component);
    if (parts.length > 1) split.set(rule, parts);
  }
  if (split.size === 0) return { rules, ...loops };
  const result = new GroundProgram();
  result.atomCount = rules.atomCount;
  for (let rule = 0; rule < rules.ruleCount; rule++) {
    const parts = split.get(rule);
    if (parts) addParts(rules, rule, parts, result);
    else result.addWithBodyOf(rules.isChoice(rule), rules.headOf(rule), rules, rule);
  }
  // A new atom that stands for a body may lie on a loop.
  return { rules: result, ...(result.atomCount > rules.atomCount ? findLoops(result) : loops) };
}

export function isDisjunction(rules: GroundProgram, rule: number): boolean {
  return !rules.isChoice(rule) && rules.bodyStart.data[rule] - rules.start.data[rule] > 1;
}
