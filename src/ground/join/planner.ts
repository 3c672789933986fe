import type { Values } from "../../syntax/values/values.js";
import { allBound, bindAll, isAssignment, isGenerator, type Bound } from "./binding.js";
import type { AtomGoal, Goal } from "./clause.js";
import { keysOf } from "./keys.js";

const UNKNOWN_RANGE = 20;
/** A plan that visits fewer tuples is not worth improving. */
export const CHEAP = 5_000;
const MOST_GOALS_TO_SEARCH = 40;

interface Plan {
  order: Goal[];
  /** The estimated number of tuples visited. */
  cost: number;
  /** The estimated number of instances. */
  size: number;
}

/** Orders a join. `first`, if given, is enumerated first. Pre: the goals are safe, and no positive one is empty. */
export function planJoin(goals: readonly Goal[], first: Goal | undefined, values: Values): Plan {
  let best = greedyPlan(goals, first, values);
  if (first || goals.length > MOST_GOALS_TO_SEARCH) return best;
  for (const goal of goals) {
    if (best.cost < CHEAP || !isGenerator(goal, new Set())) continue;
    const plan = greedyPlan(goals, goal, values);
    if (plan.cost < 0.8 * best.cost) best = plan;
  }
  return best;
}

/** Filters as early as it can, and otherwise takes the goal with the fewest matches. */
function greedyPlan(goals: readonly Goal[], first: Goal | undefined, values: Values): Plan {
  const plan: Plan = { order: [], cost: 0, size: 1 };
  const bound = new Set<string>();
  const estimating = goals.length <= MOST_GOALS_TO_SEARCH;
  let rest = goals;
  const place = (goal: Goal): void => {
    plan.order.push(goal);
    plan.cost += plan.size;
    if (estimating) plan.size *= matches(goal, bound, values);
    bindAll(goal.args, bound);
  };
  const placeAll = (ready: (goal: Goal) => boolean): boolean => {
    const before = rest.length;
    rest = rest.filter((goal) => !ready(goal) || (place(goal), false));
    return rest.length < before;
  };
  if (first) placeAll((goal) => goal === first);
  while (rest.length > 0) {
    placeAll((goal) => goal.kind !== "atom" && allBound(goal.args, bound));
    placeAll((goal) => allBound(goal.args, bound));
    if (placeAll((goal) => isAssignment(goal, bound)) || rest.length === 0) continue;
    const candidates = rest.filter((goal) => isGenerator(goal, bound));
    const sizes = candidates.length > 1 ? candidates.map((goal) => matches(goal, bound, values)) : [0];
    const next = candidates[sizes.reduce((best, size, i) => (size < sizes[best] ? i : best), 0)];
    if (!placeAll((goal) => goal === next)) throw new Error("a join has an unsafe variable");
  }
  plan.cost += plan.size;
  return plan;
}

/** How many ways the goal is expected to succeed, for each binding of the variables so far. */
function matches(goal: Goal, bound: Bound, values: Values): number {
  const checks = allBound(goal.args, bound);
  if (goal.kind === "test") return !checks || goal.relation === "!=" ? 1 : goal.relation === "=" ? 0.1 : 0.5;
  if (goal.kind === "atom") {
    if (goal.sign !== 0) return 0.9;
    return checks ? Math.min(1, matchingRows(goal, bound, values)) : matchingRows(goal, bound, values);
  }
  if (checks) return 0.8;
  if (goal.kind === "call") return 1;
  const [, from, to] = goal.args;
  if (from.kind !== "value" || to.kind !== "value") return UNKNOWN_RANGE;
  return Math.abs(values.numberOf(to.value) - values.numberOf(from.value)) + 1 || 1;
}

function matchingRows({ predicate, args }: AtomGoal, bound: Bound, values: Values): number {
  if (predicate.count <= 1) return 1;
  let share = 1;
  let groups = 1;
  for (const { path } of keysOf(args, bound)) {
    const spread = predicate.spread(path, values);
    share = Math.min(share, spread.share);
    groups *= spread.distinct;
  }
  // Columns are seldom independent, so a key is not trusted to rule out nearly everything.
  return Math.max((predicate.count * share) / groups, 0.1);
}
