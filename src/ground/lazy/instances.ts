import type { AtomGoal, Goal, Sink } from "../join/clause.js";
import { compileJoin } from "../join/compiler.js";
import { planJoin } from "../join/planner.js";
import type { Runtime } from "../runtime.js";

/** Takes the `size` undecided literals of an instance, in an array that is reused. Returns whether to go on. */
export type Visitor = (body: Int32Array, size: number) => boolean;

const STOP = new Error("a join was stopped");
const NO_LIMITS = new Int32Array(0);

export function isPositive(goal: Goal): goal is AtomGoal {
  return goal.kind === "atom" && goal.sign === 0;
}

/** Returns whether it has visited all. Pre: the goals' predicates are complete. */
export function forEachInstance(goals: readonly Goal[], runtime: Runtime, visit: Visitor): boolean {
  if (goals.some((goal) => isPositive(goal) && goal.predicate.count === 0)) return true;
  const sink: Sink = (_, body, size) => {
    if (!visit(body, size)) throw STOP;
  };
  const { order } = planJoin(goals, undefined, runtime.values);
  const target = { terms: [], provides: [], sink };
  const join = { order, unsettled: [], limited: new Map(), delta: undefined, memory: undefined, target, isBrief: true };
  try {
    compileJoin(join, runtime)(NO_LIMITS, 0);
    return true;
  } catch (error) {
    if (error !== STOP) throw error;
    return false;
  }
}
