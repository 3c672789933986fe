/** Which variables get values from which goals. Safety and join order both rest on this. */
import type { Term } from "../../syntax/tree.js";
import type { Goal } from "./clause.js";

export interface Bound {
  has(name: string): boolean;
}

export function isBound(term: Term, bound: Bound): boolean {
  if (term.kind === "value") return true;
  return term.kind === "variable" ? bound.has(term.name) : allBound(term.args, bound);
}

export function allBound(terms: readonly Term[], bound: Bound): boolean {
  for (const term of terms) if (!isBound(term, bound)) return false;
  return true;
}

export function bindAll(terms: readonly Term[], bound: Set<string>): void {
  for (const term of terms) {
    if (term.kind === "variable") bound.add(term.name);
    else if (term.kind !== "value") bindAll(term.args, bound);
  }
}

/** Whether the term's value determines its variables: it is a pattern, or linear in one unknown. */
function isSolvable(term: Term, bound: Bound): boolean {
  if (term.kind === "variable" || isBound(term, bound)) return true;
  if (term.kind === "function") {
    const earlier = new Set<string>();
    const known = { has: (name: string) => earlier.has(name) || bound.has(name) };
    return term.args.every((arg) => isSolvable(arg, known) && (bindAll([arg], earlier), true));
  }
  if (term.kind !== "operation") return false;
  if (term.operator === "negate") return isSolvable(term.args[0], bound);
  const [known, unknown] = isBound(term.args[0], bound) ? term.args : term.args.toReversed();
  const isFactor = term.operator === "multiply" && known.kind === "value" && known.value !== 0;
  const isOffset = (term.operator === "add" || term.operator === "subtract") && isBound(known, bound);
  return (isFactor || isOffset) && isSolvable(unknown, bound);
}

/** Whether the goal is an equation with one side known and the other solvable. */
export function isAssignment(goal: Goal, bound: Bound): boolean {
  if (goal.kind !== "test" || goal.relation !== "=") return false;
  const [left, right] = goal.args;
  return isBound(left, bound) ? isSolvable(right, bound) : isBound(right, bound) && isSolvable(left, bound);
}

/** Whether the goal can enumerate values for its variables. */
export function isGenerator(goal: Goal, bound: Bound): boolean {
  if (goal.kind === "atom") return goal.sign === 0;
  return goal.kind !== "test" && allBound(goal.args.slice(1), bound);
}

/** The variables that the goals bind. */
export function boundVariables(goals: readonly Goal[]): Set<string> {
  const bound = new Set<string>();
  for (let rest = goals, size = Infinity; rest.length < size;) {
    size = rest.length;
    rest = rest.filter((goal) => {
      if (!isGenerator(goal, bound) && !isAssignment(goal, bound)) return !allBound(goal.args, bound);
      bindAll(goal.args, bound);
      return false;
    });
  }
  return bound;
}
