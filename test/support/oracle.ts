/** Answer sets by brute force, from the definition. Sets of atoms are bit masks; atom `a` is bit `a`. */
import { GroundProgram } from "../../src/program/ground-program.js";

export interface Rule {
  choice: boolean;
  head: number[];
  body: number[];
  /** Without them the body is a conjunction. */
  weights?: number[];
  bound?: number;
}

export interface Program {
  atoms: number;
  rules: Rule[];
  costs: { priority: number; literal: number; weight: number }[];
  /** Pairs of a name and a condition. */
  outputs: [number, number][];
  externals: [number, "free" | "true" | "false"][];
}

const has = (set: number, atom: number) => ((set >> atom) & 1) === 1;
export const isTrueIn = (set: number, literal: number) => literal === 0 || has(set, Math.abs(literal)) === literal > 0;

/** Whether `subset` is a model of the rule's reduct by `candidate` (Simons, Niemelä and Soininen 2002). */
function satisfiesReduct({ choice, head, body, weights, bound }: Rule, candidate: number, subset: number) {
  let sum = 0;
  for (let i = 0; i < body.length; i++)
    if (isTrueIn(body[i] > 0 ? subset : candidate, body[i])) sum += weights?.[i] ?? 1;
  if (sum < (bound ?? body.length)) return true;
  return choice ? head.every((a) => !has(candidate, a) || has(subset, a)) : head.some((a) => has(subset, a));
}

export function stableModels(program: Program): number[] {
  const inputs = [...new Map(program.externals)]
    .filter(([atom, value]) => value !== "false" && !program.rules.some(({ head }) => head.includes(atom)))
    .map(([atom, value]) => ({ choice: value === "free", head: [atom], body: [] }));
  const rules = [...program.rules, ...inputs];
  const isModel = (candidate: number, subset: number) =>
    rules.every((rule) => satisfiesReduct(rule, candidate, subset));
  const isMinimal = (candidate: number) => {
    for (let subset = candidate; subset > 0;) {
      subset = (subset - 1) & candidate;
      if (isModel(candidate, subset)) return false;
    }
    return true;
  };
  const candidates = Array.from({ length: 2 ** program.atoms }, (_, bits) => 2 * bits);
  return candidates.filter((candidate) => isModel(candidate, candidate) && isMinimal(candidate));
}

export function shownIn({ outputs }: Program, model: number): string[] {
  return [...new Set(outputs.filter(([, condition]) => isTrueIn(model, condition)).map(([name]) => `${name}`))].sort();
}

export function costsIn({ costs }: Program, model: number): number[] {
  const priorities = [...new Set(costs.map(({ priority }) => priority))].sort((a, b) => b - a);
  const paid = costs.filter(({ literal }) => isTrueIn(model, literal));
  return priorities.map((level) =>
    paid.reduce((sum, { priority, weight }) => sum + (priority === level ? weight : 0), 0),
  );
}

/** Lexicographic, over the levels that both have. */
export function compareCosts(a: number[], b: number[]): number {
  const level = a.findIndex((cost, i) => i < b.length && cost !== b[i]);
  return level < 0 ? 0 : a[level] - b[level];
}

export function toGround({ atoms, rules, costs, outputs, externals }: Program): GroundProgram {
  const ground = new GroundProgram();
  ground.atomCount = atoms;
  for (const { choice, head, body, weights, bound } of rules) {
    if (weights) ground.addWeightRule(choice, head, bound!, body, weights);
    else ground.addRule(choice, head, body);
  }
  for (const { priority, literal, weight } of costs) {
    ground.objective(priority).literals.push(literal);
    ground.objective(priority).weights.push(weight);
  }
  for (const [name, condition] of outputs) ground.addOutput(name, condition);
  for (const [atom, value] of externals) ground.externals.set(atom, value);
  return ground;
}
