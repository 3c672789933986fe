import type { Relation } from "../values/arithmetic.js";
import { GringoTermParser } from "./terms.js";
import { integerTerm, valueTerm, type Literal, type Sign, type Term } from "../tree.js";
import { INFIMUM, TUPLE } from "../values/values.js";

/**
 * A constraint over `$` variables is the atom `#integers(L1, L2...)`, with a link for each comparison in its chain. A link is the
 * tuple of its relation's index, and pairs of a factor and a variable; it compares their sum with zero.
 */
export const INTEGER_CONSTRAINT = "#integers";
export const INTEGER_RELATIONS: readonly Relation[] = ["=", "!=", "<", "<=", ">", ">="];
/** In place of a variable, for a constant. */
export const ONE = INFIMUM;

type Summand = { factor: Term; variable: Term };

/** The constraints over integer variables that gringo had up to 5.5, such as `$x $+ 2 $* $y $<= 7`. */
export abstract class GringoIntegerParser extends GringoTermParser {
  protected startsIntegerConstraint(): boolean {
    return this.lexer.token[0] === "$";
  }

  /** `first` is its first term, if that is read already. It supports nothing, so it stands as if under `not not`. */
  protected integerConstraint(sign: Sign, at: number, first?: Term): Literal {
    this.program.integersAt ??= at;
    const links: Term[] = [];
    let left = this.sum(first);
    do {
      const relation = INTEGER_RELATIONS.findIndex((name) => this.is(`$${name}`));
      if (relation < 0) this.unexpected("a comparison such as '$<=' or '$='");
      this.take();
      const right = this.sum();
      const pairs = [...left, ...right.map((summand) => this.scaled(summand, -1))];
      const args = [integerTerm(relation), ...pairs.flatMap(({ factor, variable }) => [factor, variable])];
      links.push({ kind: "function", functor: TUPLE, args, at });
      left = right;
    } while (this.startsIntegerConstraint());
    const atom: Term = { kind: "function", functor: this.values.functor(INTEGER_CONSTRAINT), args: links, at };
    return { kind: "atom", sign: sign === 1 ? 1 : 2, atom };
  }

  private sum(first?: Term): Summand[] {
    const summands = [this.scaled(this.summand(first), 1)];
    while (this.is("$+") || this.is("$-")) {
      const sign = this.take() === "$+" ? 1 : -1;
      summands.push(this.scaled(this.summand(), sign));
    }
    return summands;
  }

  private summand(first?: Term): Summand {
    if (!first && this.accept("$")) {
      const variable = this.term();
      return { variable, factor: this.accept("$*") ? this.term() : integerTerm(1) };
    }
    const factor = first ?? this.term();
    if (!this.accept("$*")) return { factor, variable: valueTerm(ONE) };
    this.expect("$", "a variable, as in 2 $* $x");
    return { factor, variable: this.term() };
  }

  /** Multiplying also makes sure that the factor is an integer. */
  private scaled({ factor, variable }: Summand, sign: number): Summand {
    const at = "at" in factor ? factor.at : this.at;
    return { factor: this.operation("multiply", at, factor, integerTerm(sign)), variable };
  }
}
