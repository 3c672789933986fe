import { isOrder } from "../../syntax/values/arithmetic.js";
import type { Term } from "../../syntax/tree.js";
import { NO_VALUE, type Values } from "../../syntax/values/values.js";
import type { Goal } from "../join/clause.js";
import { valueAt, type Path } from "../store/key-index.js";
import type { Predicate } from "../store/predicate.js";

/** Undefined if it is mixed or unknown. */
type Sort = "integer" | "symbol" | undefined;

const TOTAL = ["add", "subtract", "multiply", "negate", "absolute", "complement", "and", "or", "xor"];
const DIVISIONS = ["divide", "remainder", "modulo"];

/**
 * Whether it is plain that no instance has an undefined operation, or orders an integer and a symbol. One that does
 * would show that the program is not in lparse's language, which must be known before search begins.
 */
export function isDialectNeutral(goals: readonly Goal[], values: Values): boolean {
  const sorts = new Map<string, Sort>();
  const note = (term: Term, predicate: Predicate, path: Path): void => {
    if (term.kind === "function")
      term.args.forEach((arg, i) => note(arg, predicate, [...path, term.functor, term.args.length, i]));
    if (term.kind !== "variable") return;
    // Any atom may be the first to bind the variable.
    const sort = sortAt(predicate, path, values);
    sorts.set(term.name, sorts.has(term.name) && sorts.get(term.name) !== sort ? undefined : sort);
  };
  const sortOf = (term: Term): Sort => {
    if (term.kind === "variable") return sorts.get(term.name);
    if (term.kind === "value") return sortOfValue(term.value, values);
    if (term.kind === "function") return term.args.every(isDefined) ? "symbol" : undefined;
    if (term.kind !== "operation" || !term.args.every(isInteger)) return undefined;
    const [, divisor] = term.args;
    const divides = DIVISIONS.includes(term.operator) && divisor.kind === "value" && divisor.value !== 0;
    return divides || TOTAL.includes(term.operator) ? "integer" : undefined;
  };
  const isInteger = (term: Term): boolean => sortOf(term) === "integer";
  const isDefined = (term: Term): boolean => term.kind === "variable" || sortOf(term) !== undefined;
  for (const goal of goals) {
    if (goal.kind === "atom" && goal.sign === 0) goal.args.forEach((arg, i) => note(arg, goal.predicate, [i]));
  }
  for (const goal of goals) {
    const [left, right] = goal.args;
    if (goal.kind === "atom" || goal.kind === "call" || left.kind !== "variable" || sorts.has(left.name)) continue;
    if (goal.kind === "range" || goal.relation === "=") sorts.set(left.name, sortOf(right));
  }
  return goals.every((goal) => {
    if (goal.kind === "range") return goal.args.every(isInteger);
    if (goal.kind !== "test" || !isOrder(goal.relation)) return goal.args.every(isDefined);
    const [left, right] = goal.args.map(sortOf);
    return left !== undefined && left === right;
  });
}

function sortOfValue(value: number, values: Values): Sort {
  return Number.isNaN(values.numberOf(value)) ? "symbol" : "integer";
}

function sortAt(predicate: Predicate, path: Path, values: Values): Sort {
  const sorts = new Set<Sort>();
  for (let row = 0; row < predicate.count; row++) {
    const value = valueAt(predicate, row, path, values);
    if (value !== NO_VALUE) sorts.add(sortOfValue(value, values));
  }
  return sorts.size === 1 ? [...sorts][0] : undefined;
}
