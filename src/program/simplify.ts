import { integers } from "../base/arrays.js";
import { valueOf, type Values } from "./deduction.js";
import { inputAtoms } from "./dependencies.js";
import { GroundProgram } from "./ground-program.js";

/**
 * The rules that still matter once `values` are known, with no atom that has a value. Constraints are left out:
 * they need no rewriting, and are most of many large programs.
 */
export function simplifiedRules(program: GroundProgram, values: Values): GroundProgram {
  const [literals, start, bodyStart] = program.arrays();
  const result = new GroundProgram();
  result.atomCount = program.atomCount;
  /** The last rule, plus one, in whose head or positive conjunction the atom was met. */
  const metIn = integers(program.atomCount + 1);

  /** Writes the head, unless the rule has nothing to say. An atom cannot be derived by a rule that needs it. */
  function writeHead(rule: number): boolean {
    const first = result.literals.length;
    for (let i = start[rule]; i < bodyStart[rule] && !program.isChoice(rule); i++) {
      if (values[literals[i]] > 0 || metIn[literals[i]] === rule + 1) return false;
    }
    for (let i = start[rule]; i < bodyStart[rule]; i++) {
      if (values[literals[i]] !== 0 || metIn[literals[i]] === rule + 1) continue;
      metIn[literals[i]] = rule + 1;
      result.head(literals[i]);
    }
    return result.literals.length > first;
  }

  function addConjunction(rule: number): void {
    for (let i = bodyStart[rule]; i < start[rule + 1]; i++) {
      if (valueOf(values, literals[i]) < 0) return;
      if (literals[i] > 0) metIn[literals[i]] = rule + 1;
    }
    if (!writeHead(rule)) return;
    result.endHead();
    for (let i = bodyStart[rule]; i < start[rule + 1]; i++) {
      if (valueOf(values, literals[i]) === 0) result.body(literals[i]);
    }
    result.endRule(program.isChoice(rule));
  }

  function addWeightRule(rule: number): void {
    const body: number[] = [];
    const weights: number[] = [];
    let bound = program.bound(rule);
    let total = 0;
    for (let i = bodyStart[rule]; i < start[rule + 1]; i++) {
      const value = valueOf(values, literals[i]);
      const weight = program.weight(rule, i);
      if (value > 0) bound -= weight;
      if (value !== 0 || weight === 0) continue;
      body.push(literals[i]);
      weights.push(weight);
      total += weight;
    }
    if (total < bound || !writeHead(rule)) return;
    const choice = program.isChoice(rule);
    if (bound <= 0) result.addRule(choice, [], []);
    else if (weights.every((weight) => total - weight < bound)) result.addRule(choice, [], body);
    else result.addWeightRule(choice, [], bound, body, weights);
  }

  for (let rule = 0; rule < program.ruleCount; rule++) {
    if (start[rule] === bodyStart[rule]) continue;
    if (program.weightStart(rule) === 0) addConjunction(rule);
    else addWeightRule(rule);
  }
  for (const [atom, value] of inputAtoms(program)) if (value === "free") result.addRule(true, [atom], []);
  return result;
}
