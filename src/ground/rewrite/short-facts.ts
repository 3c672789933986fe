/** A fact such as `p(n+1,(a;b),1..6).` is spelt out at once, since rewriting it would cost far more. */
import { valueTerm, type Compound, type Rule, type Term } from "../../syntax/tree.js";
import { evaluate } from "../../syntax/values/evaluate.js";
import { NO_VALUE, type Value } from "../../syntax/values/values.js";
import type { Runtime } from "../runtime.js";
import type { Constants } from "./constants.js";

/** More are found sooner by a compiled join. */
const MOST_FACTS = 500;

/** Each choice of one value from each list, the last changing fastest. Undefined if a list is, or they are too many. */
function combinations(lists: readonly (Value[] | undefined)[]): Value[][] | undefined {
  const count = lists.reduce((product, list) => product * (list?.length ?? Infinity), 1);
  if (count > MOST_FACTS) return undefined;
  const all: Value[][] = [];
  for (let number = 0; number < count; number++) {
    let stride = count;
    all.push(lists.map((list) => list![Math.floor(number / (stride /= list!.length)) % list!.length]));
  }
  return all;
}

export class ShortFacts {
  constructor(
    private readonly runtime: Runtime,
    private readonly constants: Constants,
  ) {}

  /** Tells whether the rule was such a fact, with nothing to warn of. If not, nothing is added. */
  add({ head, body }: Rule): boolean {
    if (body.length > 0 || head.kind !== "disjunction" || head.ordered || head.disjuncts.length !== 1) return false;
    const [literal] = head.disjuncts;
    if (literal.kind !== "atom" || literal.sign !== 0) return false;
    const atoms = (literal.atom.kind === "pool" ? literal.atom.args : [literal.atom]) as Compound[];
    const rows = atoms.map((atom) => (atom.kind === "function" ? this.rowsOf(atom.args) : undefined));
    if (rows.includes(undefined)) return false;
    const { runtime } = this;
    atoms.forEach(({ functor, args }, i) => {
      const predicate = runtime.domain.predicate(functor, args.length);
      runtime.reserve(args.length);
      for (const row of rows[i]!) {
        for (let column = 0; column < row.length; column++) runtime.key[column] = row[column];
        runtime.domain.addFact(predicate, runtime.key, 0);
      }
      runtime.tick();
    });
    return true;
  }

  private rowsOf(args: readonly Term[]): Value[][] | undefined {
    const lists = args.map((arg) => this.valuesOf(this.constants.term(arg)));
    return combinations(lists);
  }

  /** Pre: constants are replaced. */
  private valuesOf(term: Term): Value[] | undefined {
    if (term.kind === "value") return [term.value];
    if (term.kind === "variable") return undefined;
    const lists = term.args.map((arg) => this.valuesOf(arg));
    if (term.kind === "pool") return lists.includes(undefined) ? undefined : (lists as Value[][]).flat();
    const rows = combinations(lists);
    if (term.kind === "interval") return rows?.length === 1 ? this.interval(rows[0]) : undefined;
    if (term.kind !== "function" && term.kind !== "operation") return undefined;
    const all = rows?.map((row) => evaluate({ ...term, args: row.map(valueTerm) }, this.runtime));
    return all?.includes(NO_VALUE) ? undefined : all;
  }

  /** The dialects differ on one that descends. */
  private interval(bounds: Value[]): Value[] | undefined {
    const { values } = this.runtime;
    const [from, to] = bounds.map((bound) => values.numberOf(bound));
    if (!(from <= to && to - from < MOST_FACTS)) return undefined;
    const all: Value[] = [];
    for (let number = from; number <= to; number++) all.push(values.integer(number));
    return all;
  }
}
