import { integers } from "../base/arrays.js";
import { findLoops, type Loops } from "./dependencies.js";
import { GroundProgram, type Literal } from "./ground-program.js";

/** Up to this many head atoms, the quadratic size of plain shifting costs less than auxiliary atoms. */
const LONGEST_PLAIN_SHIFT = 8;
const FEWEST_SHARING = 3;
/** A map holds few more. */
const MOST_HEADS = 2 ** 23;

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

function someRule(rules: GroundProgram, test: (rule: number) => boolean): boolean {
  for (let rule = 0; rule < rules.ruleCount; rule++) if (test(rule)) return true;
  return false;
}

/** The rules, with what `replace` adds in place of those that pass the test. */
function rewritten(
  rules: GroundProgram,
  isReplaced: (rule: number) => boolean,
  replace: (rule: number, result: GroundProgram) => void,
): GroundProgram {
  if (!someRule(rules, isReplaced)) return rules;
  const result = new GroundProgram();
  result.atomCount = rules.atomCount;
  for (let rule = 0; rule < rules.ruleCount; rule++) {
    if (isReplaced(rule)) replace(rule, result);
    else result.addRuleOf(rules, rule);
  }
  return result;
}

/** A disjunction that heads many rules gets one, whose body is a new atom, so that it is shifted and supported once. */
function withSharedHeads(rules: GroundProgram): GroundProgram {
  if (!someRule(rules, (rule) => isDisjunction(rules, rule))) return rules;
  const [literals, start, bodyStart] = rules.arrays();
  const byHash = new Map<number, number>();
  /** For each disjunction, the first rule with its head, plus one; and by that number, how many have it. */
  const [firstOf, counts] = [integers(rules.ruleCount), integers(rules.ruleCount + 1)];
  for (let rule = 0; rule < rules.ruleCount && byHash.size < MOST_HEADS; rule++) {
    if (!isDisjunction(rules, rule)) continue;
    const size = bodyStart[rule] - start[rule];
    let hash = 0;
    for (let i = start[rule]; i < bodyStart[rule]; i++) hash = Math.imul(hash ^ literals[i], 0x9e3779b1) >> 2;
    const first = byHash.get(hash) ?? rule;
    if (first === rule) byHash.set(hash, rule);
    let same = 0;
    while (same < size && literals[start[first] + same] === literals[start[rule] + same]) same++;
    if (same === size && bodyStart[first] - start[first] === size) counts[(firstOf[rule] = first + 1)]++;
  }
  const bodies = new Map<number, [atom: number]>();
  return rewritten(
    rules,
    (rule) => counts[firstOf[rule]] >= FEWEST_SHARING,
    (rule, result) => {
      let body = bodies.get(firstOf[rule]);
      if (!body) {
        bodies.set(firstOf[rule], (body = [result.newAtom()]));
        result.addRule(false, rules.headOf(rule), body);
      }
      result.addWithBodyOf(false, body, rules, rule);
    },
  );
}

/** Whether `headParts` has more than one. */
function hasParts(rules: GroundProgram, rule: number, component: Int32Array): boolean {
  const literals = rules.literals.data;
  const first = rules.start.data[rule];
  for (let i = first + 1; i < rules.bodyStart.data[rule]; i++) {
    if (component[literals[i]] !== component[literals[first]]) return true;
  }
  return component[literals[first]] === 0 && isDisjunction(rules, rule);
}

/**
 * Splits each head by components, shifting the other parts of a disjunction into the body
 * (Ben-Eliyahu and Dechter 1994; by components, Drescher et al. 2008). Only head cycles stay disjunctive.
 * Pre: no head repeats an atom.
 */
export function shifted(given: GroundProgram): Definitions {
  const rules = withSharedHeads(given);
  const loops = findLoops(rules);
  const result = rewritten(
    rules,
    (rule) => hasParts(rules, rule, loops.component),
    (rule, result) => addParts(rules, rule, headParts(rules, rule, loops.component), result),
  );
  // A new atom that stands for a body may lie on a loop.
  return { rules: result, ...(result.atomCount > rules.atomCount ? findLoops(result) : loops) };
}

export function isDisjunction(rules: GroundProgram, rule: number): boolean {
  return !rules.isChoice(rule) && rules.bodyStart.data[rule] - rules.start.data[rule] > 1;
}
