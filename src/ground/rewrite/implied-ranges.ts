/** Gives a range to a variable that only linear comparisons bound, as in `0 < X, X + 1 <= 4`. */
import { variablesIn } from "../../syntax/traverse.js";
import { valueTerm, type Term } from "../../syntax/tree.js";
import type { Values } from "../../syntax/values/values.js";
import { allBound, type Bound } from "../join/binding.js";
import type { Goal, RangeGoal } from "../join/clause.js";
import type { Runtime } from "../runtime.js";

/** A sum of variables with their factors. The name `ONE` has the constant. */
type Sum = Map<string, bigint>;
const ONE = "1";

/** The least and the greatest value, as far as they are known. */
type Limits = [low?: bigint, high?: bigint];

/** Limits that push each other along a cycle need never settle, and any that are reached are right. */
const EXTRA_ROUNDS = 100;

/**
 * The narrowest range that the comparisons imply for an unbound variable of `goals`. Those of `outer` hold too.
 * The comparisons stay among the goals, so the range may have values to spare.
 */
export function impliedRange(
  goals: readonly Goal[],
  outer: readonly Goal[],
  bound: Bound,
  runtime: Runtime,
): RangeGoal | undefined {
  if (goals.every(({ args }) => allBound(args, bound))) return undefined;
  const unbound = variablesIn(goals.flatMap(({ args }) => args)).filter(({ name }) => !bound.has(name));
  const sums = [...outer, ...goals].flatMap((goal) => inequalities(goal, runtime));
  const limits = propagate(sums);
  const ranges = unbound.flatMap((variable) => {
    // If the comparisons contradict each other, any range will do.
    const isCompared = sums.some((sum) => sum.has(variable.name));
    const [low, high] = (limits ? (limits.get(variable.name) ?? []) : isCompared ? [0n, 0n] : []).map(Number);
    return Number.isSafeInteger(low) && Number.isSafeInteger(high) ? [{ variable, low, high }] : [];
  });
  if (ranges.length === 0) return undefined;
  const { variable, low, high } = ranges.reduce((a, b) => (b.high - b.low < a.high - a.low ? b : a));
  const [from, to] = [low, high].map((limit) => valueTerm(runtime.values.integer(limit)));
  return { kind: "range", args: [variable, from, to] };
}

/** The sums that are at least 0 when the goal holds. */
function inequalities(goal: Goal, { values, parsed }: Runtime): Sum[] {
  const atMost = (small: Term, large: Term, gap = 0n): Sum[] => {
    const sum: Sum = new Map([[ONE, -gap]]);
    return add(sum, large, 1n, values) && add(sum, small, -1n, values) ? [sum] : [];
  };
  if (goal.kind === "atom" || goal.kind === "call") return [];
  if (goal.kind === "range") {
    const [variable, from, to] = goal.args;
    // lparse reads an interval backwards if its bounds do not ascend.
    const ascends = atMost(from, to).some((sum) => sum.size === 1 && sum.get(ONE)! >= 0n);
    return parsed.dialect === "gringo" || ascends ? [...atMost(from, variable), ...atMost(variable, to)] : [];
  }
  const { relation, args } = goal;
  if (relation === "!=") return [];
  const [small, large] = relation[0] === ">" ? args.toReversed() : args;
  if (relation === "=") return [...atMost(small, large), ...atMost(large, small)];
  return atMost(small, large, relation.endsWith("=") ? 0n : 1n);
}

/** Adds a multiple of the term to the sum, and tells whether the term is linear. */
function add(sum: Sum, term: Term, factor: bigint, values: Values): boolean {
  const integer = (part: Term): bigint | undefined =>
    part.kind === "value" && !Number.isNaN(values.numberOf(part.value))
      ? BigInt(values.numberOf(part.value))
      : undefined;
  if (term.kind !== "operation") {
    const [name, amount] = term.kind === "variable" ? [term.name, 1n] : [ONE, integer(term)];
    if (amount !== undefined) sum.set(name, (sum.get(name) ?? 0n) + factor * amount);
    return amount !== undefined;
  }
  const [left, right] = term.args;
  switch (term.operator) {
    case "negate":
      return add(sum, left, -factor, values);
    case "add":
    case "subtract":
      return add(sum, left, factor, values) && add(sum, right, term.operator === "add" ? factor : -factor, values);
    case "multiply": {
      const [scale, other] = integer(left) === undefined ? [integer(right), left] : [integer(left), right];
      return scale !== undefined && add(sum, other, factor * scale, values);
    }
    default:
      return false;
  }
}

/** The limits of the variables, or undefined if no integers make all the sums at least 0. */
function propagate(sums: readonly Sum[]): Map<string, Limits> | undefined {
  const limits = new Map<string, Limits>([[ONE, [1n, 1n]]]);
  const greatest = ([name, factor]: [string, bigint]): bigint | undefined => {
    const limit = factor === 0n ? 0n : limits.get(name)?.[factor > 0n ? 1 : 0];
    return limit === undefined ? undefined : factor * limit;
  };
  for (let round = 0, changed = true; changed && round < 2 * sums.length + EXTRA_ROUNDS; round++) {
    changed = false;
    for (const sum of sums) {
      const summands = [...sum];
      const most = summands.map(greatest);
      const open = most.filter((amount) => amount === undefined).length;
      const total = most.reduce<bigint>((all, amount) => all + (amount ?? 0n), 0n);
      if (open === 0 && total < 0n) return undefined;
      for (const [i, [name, factor]] of summands.entries()) {
        if (factor === 0n || open > (most[i] === undefined ? 1 : 0)) continue;
        const rest = total - (most[i] ?? 0n);
        const [side, limit] = factor > 0n ? [0, -floorDivide(rest, factor)] : [1, floorDivide(rest, -factor)];
        const known = limits.get(name) ?? [];
        const old = known[side];
        if (old !== undefined && (side === 0 ? limit <= old : limit >= old)) continue;
        known[side] = limit;
        limits.set(name, known);
        changed = true;
      }
    }
  }
  return limits;
}

/** Pre: the divisor is positive. */
function floorDivide(dividend: bigint, divisor: bigint): bigint {
  return dividend / divisor - (dividend % divisor < 0n ? 1n : 0n);
}
