/** Predicates as a join sees them, when it is to find only the instances whose bodies hold in a candidate. */
import { ALWAYS, type Literal } from "../../program/ground-program.js";
import { NEVER } from "../emitter.js";
import { Predicate } from "../store/predicate.js";

export type Holds = (literal: Literal) => boolean;

/** Those of the first `count` rows whose literals hold. Facts always do. */
export function rowsWhere(source: Predicate, count: number, holds: Holds): Predicate {
  const view = new Predicate(source.functor, source.arity, true);
  for (let row = 0; row < count; row++) {
    const state = source.state(row);
    if (state === ALWAYS || holds(state)) view.setState(view.insert(source.cells, source.start(row)), state);
  }
  return view;
}

/** To be looked up under `not`: an atom whose negation does not hold passes for a fact. */
export class TrueAsFacts extends Predicate {
  constructor(
    private readonly source: Predicate,
    private readonly holds: Holds,
  ) {
    super(source.functor, source.arity, true);
  }

  override literal(key: Int32Array): Literal {
    const literal = this.source.literal(key);
    return literal !== NEVER && literal !== ALWAYS && !this.holds(-literal) ? ALWAYS : literal;
  }
}
