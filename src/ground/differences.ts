import { Differences } from "../program/differences.js";
import { ALWAYS, type Literal } from "../program/ground-program.js";
import type { Relation } from "../syntax/values/arithmetic.js";
import { DIFFERENCE_RELATIONS } from "../syntax/gringo/difference.js";
import { Fault } from "../syntax/limits.js";
import type { Atom, Sink } from "./join/clause.js";
import type { Runtime } from "./runtime.js";

/** Values, and the bounds that an optimisation adds, then stay exact in floating point. */
const WIDEST_SPAN = 2 ** 52;

/** `left - right` stands in the relation to the bound. */
interface Constraint {
  relation: Relation;
  left: number;
  right: number;
  bound: number;
}

/** The sinks of `&diff` and `#edge` in the statement at one position. */
export class DifferenceSinks {
  constructor(
    private readonly runtime: Runtime,
    private readonly at: number,
  ) {}

  edge(): Sink {
    const { values } = this.runtime;
    return (args, body, size) =>
      this.graph.addAcyclic(this.conjunction(body, size), values.text(args[0]), values.text(args[1]), this.at);
  }

  /** In a head, the constraint is implied. */
  implied(): Sink {
    const { emitter } = this.runtime;
    return (args, body, size) => {
      const { relation, left, right, bound } = this.constraint(args);
      const literal = this.conjunction(body, size);
      if (relation === "!=") {
        const isLess = emitter.program.newAtom();
        emitter.program.addRule(true, [isLess], literal === ALWAYS ? [] : [literal]);
        this.atMost(isLess, left, right, bound - 1);
        return this.atMost(emitter.and([literal, -isLess]), right, left, -bound - 1);
      }
      const strictness = relation === "<" || relation === ">" ? 1 : 0;
      if (relation[0] !== ">") this.atMost(literal, left, right, bound - strictness);
      if (relation[0] !== "<") this.atMost(literal, right, left, -bound - strictness);
    };
  }

  /** In a body, the atom holds exactly when the constraint does. */
  tested({ predicate }: Atom): Sink {
    const { emitter, domain } = this.runtime;
    return (args) => {
      const known = predicate.count;
      const atom = domain.possible(predicate, args, 0);
      if (predicate.count === known) return;
      const { relation, left, right, bound } = this.constraint(args);
      const isAtMost = (most: number): Literal => {
        const chosen = emitter.program.newAtom();
        emitter.program.addRule(true, [chosen], []);
        this.atMost(chosen, left, right, most);
        this.atMost(-chosen, right, left, -most - 1);
        return chosen;
      };
      if (relation === "=") emitter.rule([atom], [isAtMost(bound), -isAtMost(bound - 1)]);
      if (relation === "<" || relation === "!=") emitter.rule([atom], [isAtMost(bound - 1)]);
      if (relation === ">" || relation === "!=") emitter.rule([atom], [-isAtMost(bound)]);
      if (relation === "<=") emitter.rule([atom], [isAtMost(bound)]);
      if (relation === ">=") emitter.rule([atom], [-isAtMost(bound - 1)]);
    };
  }

  private get graph(): Differences {
    return (this.runtime.emitter.program.differences ??= new Differences());
  }

  private conjunction(body: Int32Array, size: number): Literal {
    return this.runtime.emitter.and(Array.from(body.subarray(0, size)));
  }

  private constraint([relation, ...terms]: Int32Array): Constraint {
    const { values } = this.runtime;
    const bound = values.numberOf(terms[2]);
    if (Number.isNaN(bound)) {
      const text = values.text(terms[2]);
      if (/^"-?[\d.]+(e[-+]?\d+)?"$/i.test(text))
        throw new Fault(
          "unsupported",
          `the real-valued bound ${text} is not supported`,
          "scale all bounds to integers",
          this.at,
        );
      throw new Fault(
        "invalid-statement",
        `the bound ${text} of &diff is not an integer`,
        "variables go between the braces",
        this.at,
      );
    }
    const [left, right] = terms.slice(0, 2).map((term) => this.graph.variable(values.text(term)));
    return { relation: DIFFERENCE_RELATIONS[values.numberOf(relation)], left, right, bound };
  }

  private atMost(literal: Literal, left: number, right: number, bound: number): void {
    const { graph, at } = this;
    graph.add({ literal, from: left, to: right, weight: -bound, at });
    if (graph.span > WIDEST_SPAN)
      throw new Fault("too-large", "the bounds of &diff can add up to more than 2^52", "use a coarser unit", at);
  }
}
