import { ALWAYS, type Literal } from "../../program/ground-program.js";
import type { Relation } from "../../syntax/values/arithmetic.js";
import { INTEGER_RELATIONS, ONE } from "../../syntax/gringo/integer-constraints.js";
import { Fault, LIMITS, withCommas } from "../../syntax/limits.js";
import { signature } from "../../syntax/tree.js";
import type { Value } from "../../syntax/values/values.js";
import { NEVER, flip } from "../emitter.js";
import type { Runtime } from "../runtime.js";
import { checkTotalWeight } from "./sums.js";

/** The sum of `constant` and of each variable times its factor stands in the relation to zero. */
interface Link {
  relation: Relation;
  constant: number;
  factors: Map<Value, number>;
}

interface IntegerVariable {
  low: number;
  high: number;
  /** `above[i]` holds when the variable exceeds `low + i`. Made at the first use. */
  above?: number[];
}

/** Linear constraints over integer variables, in the order encoding. Facts give each variable its range. */
export class IntegerConstraints {
  private readonly variables = new Map<Value, IntegerVariable>();

  constructor(private readonly runtime: Runtime) {}

  /** Takes a link that always holds. */
  narrow(term: Value): void {
    const { relation, constant, factors } = this.link(term);
    if (factors.size !== 1 || relation === "!=") return;
    const [[name, factor]] = factors;
    const variable = this.variable(name);
    const bound = (relation === "<" ? -constant - 1 : relation === ">" ? 1 - constant : -constant) / factor;
    const isUpper = (relation[0] === "<") === factor > 0;
    if (relation === "=" || isUpper) variable.high = Math.min(variable.high, Math.floor(bound));
    if (relation === "=" || !isUpper) variable.low = Math.max(variable.low, Math.ceil(bound));
  }

  /** Defines the atoms that were promised for constraints. Call when all rules are ground. */
  define(show: (term: Value, condition: Literal[]) => void): void {
    const { runtime } = this;
    const { domain, emitter } = runtime;
    for (const predicate of domain.predicates) {
      const { promised } = predicate;
      if (!predicate.deferred || !promised) continue;
      for (let row = 0; row < promised.count; row++) {
        const links = promised.cells.subarray(promised.start(row), promised.start(row) + promised.arity);
        emitter.rule(
          [promised.state(row)],
          Array.from(links).flatMap((link) => this.conjuncts(this.link(link))),
        );
        runtime.tick();
      }
    }
    for (const name of this.variables.keys()) if (this.isShown(name)) this.show(name, show);
  }

  private isShown(name: Value): boolean {
    const { values, parsed } = this.runtime;
    if (parsed.showByDefault || (name & 1) === 0) return parsed.showByDefault;
    const functor = values.functor(`$${values.nameOf(values.functorOf(name))}`);
    return parsed.visibility.has(signature(functor, values.arityOf(name)));
  }

  private show(name: Value, show: (term: Value, condition: Literal[]) => void): void {
    const { values } = this.runtime;
    const above = this.orderAtoms(name);
    for (let i = 0; i <= above.length; i++) {
      const text = `${values.text(name)}=${this.variable(name).low + i}`;
      const condition = [above[i - 1] ?? ALWAYS, flip(above[i] ?? NEVER)].filter((literal) => literal !== ALWAYS);
      show(values.constant(values.functor(text)), condition);
    }
  }

  private link(term: Value): Link {
    const { values } = this.runtime;
    const [relation, ...pairs] = values.argumentsOf(term);
    const factors = new Map<Value, number>();
    for (let i = 0; i < pairs.length; i += 2) {
      factors.set(pairs[i + 1], (factors.get(pairs[i + 1]) ?? 0) + values.numberOf(pairs[i]));
      checkTotalWeight(Math.abs(factors.get(pairs[i + 1])!));
    }
    const constant = factors.get(ONE) ?? 0;
    for (const [name, factor] of factors) if (name === ONE || factor === 0) factors.delete(name);
    return { relation: INTEGER_RELATIONS[values.numberOf(relation)], constant, factors };
  }

  private conjuncts(link: Link): Literal[] {
    const { relation } = link;
    if (relation === "=") return [this.atLeast(link, 1, 0), this.atLeast(link, -1, 0)];
    if (relation === "!=") return [this.runtime.emitter.or([this.atLeast(link, 1, 1), this.atLeast(link, -1, 1)])];
    return [this.atLeast(link, relation[0] === ">" ? 1 : -1, relation.length === 1 ? 1 : 0)];
  }

  /** That the link's sum times `sign` reaches `bound`. */
  private atLeast({ constant, factors }: Link, sign: number, bound: number): Literal {
    const literals: Literal[] = [];
    const weights: number[] = [];
    let least = sign * constant;
    let magnitude = Math.abs(constant);
    for (const [name, unsigned] of factors) {
      const factor = sign * unsigned;
      const above = this.orderAtoms(name);
      const { low } = this.variable(name);
      least += factor * (factor > 0 ? low : low + above.length);
      magnitude += Math.abs(factor) * (Math.abs(low) + above.length);
      for (const atom of factor > 0 ? above : above.toReversed()) {
        literals.push(factor > 0 ? atom : -atom);
        weights.push(Math.abs(factor));
      }
    }
    checkTotalWeight(magnitude);
    if (bound <= least) return ALWAYS;
    // One variable's literals imply each other in turn, so one of them says it all.
    if (factors.size === 1) return literals[Math.ceil((bound - least) / weights[0]) - 1] ?? NEVER;
    return this.runtime.emitter.atLeast({ bound: bound - least, literals, weights });
  }

  private variable(name: Value): IntegerVariable {
    if (!this.variables.has(name)) this.variables.set(name, { low: -Infinity, high: Infinity });
    return this.variables.get(name)!;
  }

  /** An empty range gets one value, which the facts that bound it then rule out. */
  private orderAtoms(name: Value): number[] {
    const { emitter, values } = this.runtime;
    const variable = this.variable(name);
    if (variable.above) return variable.above;
    const size = Math.max(0, variable.high - variable.low);
    if (size >= LIMITS.aggregateValues) {
      const problem = size === Infinity ? "no range" : `more than ${withCommas(LIMITS.aggregateValues)} values`;
      const text = `$${values.text(name)}`;
      throw new Fault(
        "invalid-statement",
        `the variable ${text} has ${problem}`,
        `bound it with a fact such as 0 $<= ${text} $<= 9`,
      );
    }
    const above = Array.from({ length: size }, () => emitter.program.newAtom());
    if (size > 0) emitter.program.addRule(true, above, []);
    for (let i = 1; i < size; i++) emitter.rule([], [above[i], -above[i - 1]]);
    return (variable.above = above);
  }
}
