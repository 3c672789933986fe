import { ARITHMETIC, holds, isOrder } from "./arithmetic.js";
import type { Term } from "../tree.js";
import { NO_VALUE, type Value, type Values } from "./values.js";

export interface Evaluation {
  values: Values;
  compare(a: Value, b: Value, ordered: boolean): number;
}

/** The value of a term, or NO_VALUE if it is undefined or has an unbound variable, a pool or an interval. */
export function evaluate(term: Term, context: Evaluation, bindings?: ReadonlyMap<string, Value>): Value {
  if (term.kind === "value") return term.value;
  if (term.kind === "variable") return bindings?.get(term.name) ?? NO_VALUE;
  const { values } = context;
  const args = term.args.map((arg) => evaluate(arg, context, bindings));
  if (args.includes(NO_VALUE)) return NO_VALUE;
  switch (term.kind) {
    case "function":
      return values.compound(term.functor, args);
    case "operation":
      if (term.operator === "negate") return values.negate(args[0]);
      return values.integer(ARITHMETIC[term.operator](values.numberOf(args[0]), values.numberOf(args[1] ?? 0)));
    case "test":
      return values.integer(Number(holds(term.relation, context.compare(args[0], args[1], isOrder(term.relation)))));
    case "call":
      return term.apply(...args);
    default:
      return NO_VALUE;
  }
}
