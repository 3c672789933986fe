import { MIRRORED } from "../values/arithmetic.js";
import { GringoTheoryParser } from "./theory.js";
import { Fault } from "../limits.js";
import { RELATIONS } from "../parser.js";
import {
  truth,
  type Aggregate,
  type AggregateFunction,
  type BodyPart,
  type Comparison,
  type Conditional,
  type Element,
  type Head,
  type Literal,
  type Sign,
} from "../tree.js";

const AGGREGATES = ["{", "#count", "#sum", "#sum+", "#min", "#max"];

/** The heads and bodies of gringo's language. */
export abstract class GringoRuleParser extends GringoTheoryParser {
  protected head(): Head {
    if (this.is("&")) return this.theoryLiteral(0, true);
    const first = this.disjunct(true);
    if (first.kind === "aggregate" && !this.is(";") && !this.is("|")) return first;
    if (this.startsOption()) return this.orderedHead([first], () => [this.disjunct()]);
    const disjuncts = [first];
    while (this.accept(";") || this.accept("|") || this.accept(",")) disjuncts.push(this.disjunct());
    this.program.constraintAtomAt ??= disjuncts.find((disjunct) => disjunct.kind === "aggregate")?.at;
    return { kind: "disjunction", disjuncts };
  }

  private disjunct(isFirst = false): BodyPart {
    const { at } = this;
    const part = this.literalOrAggregate(true);
    if (part.kind === "comparison" && isFirst) this.warnOfSlip(part, at);
    if (part.kind !== "aggregate") return this.conditioned(part);
    if (part.sign === 0) return part;
    throw new Fault("syntax", "'not' cannot stand before an aggregate in a head", "write a constraint instead", at);
  }

  /** `a <- b.` and `n = 3.` are comparisons in a head, which is seldom what is meant. */
  private warnOfSlip({ relations: [relation], terms: [left, right] }: Comparison, at: number): void {
    if (left.kind !== "function" || this.program.constants.has(left.functor)) return;
    const { reporter } = this.context;
    if (relation === "<" && right.kind === "operation" && right.operator === "negate") {
      reporter.warn("suspicious", at, "'<-' is read as '<' and a minus sign", "write :- between the head and the body");
    } else if (relation === "=" && left.args.length === 0 && this.is(".")) {
      const hint = `write '#const ${this.values.nameOf(left.functor)} = VALUE.' to define a constant`;
      reporter.warn("suspicious", at, "this compares two terms, and defines nothing", hint);
    }
  }

  /** Reads up to and including the full stop. */
  protected body(): BodyPart[] {
    const body: BodyPart[] = [];
    if (this.accept(".")) return body;
    do {
      const sign = this.sign();
      const part = this.is("&") ? this.theoryLiteral(sign, false) : this.literalOrAggregate(false, sign);
      body.push(part.kind === "aggregate" || part.kind === "theory" ? part : this.conditioned(part));
    } while (this.accept(",") || this.accept(";"));
    this.endStatement("',' or '.'");
    return body;
  }

  /** The literals after a ":", if there is one. */
  protected condition(): Literal[] {
    if (!this.accept(":") || [";", "}", ".", ":-"].includes(this.lexer.token)) return [];
    return this.separated(",", () => this.literal());
  }

  protected braced<T>(element: () => T): T[] {
    this.expect("{");
    const elements = this.is("}") ? [] : this.separated(";", element);
    this.expect("}", "';' or '}'");
    if (elements.length > 1) this.context.unmistakable = true;
    return elements;
  }

  private conditioned(literal: Literal): Literal | Conditional {
    return this.is(":") ? { kind: "conditional", literal, condition: this.condition() } : literal;
  }

  private literal(): Literal {
    const { at } = this;
    const literal = this.literalOrAggregate(false);
    if (literal.kind !== "aggregate") return literal;
    throw new Fault(
      "syntax",
      "an aggregate cannot stand here",
      "define an atom by it in a rule of its own, and use that",
      at,
    );
  }

  private sign(): Sign {
    return !this.accept("not") ? 0 : this.accept("not") ? 2 : 1;
  }

  private literalOrAggregate(inHead: boolean, sign = this.sign()): Literal | Aggregate {
    const { at } = this;
    if (this.is("#true") || this.is("#false")) return truth((this.take() === "#true") !== (sign === 1));
    if (this.is("#catom"))
      return this.constraintAtom(
        sign === 1,
        () => [this.element(false, inHead)],
        () => this.condition(),
      );
    if (this.startsAggregate()) return this.aggregate(sign, [], inHead);
    if (this.startsIntegerConstraint()) return this.integerConstraint(sign, at);
    const term = this.term();
    if (this.startsIntegerConstraint()) return this.integerConstraint(sign, at, term);
    if (this.startsAggregate()) {
      this.noteBound(term, this.lexer.previousEnd, this.lexer.start);
      return this.aggregate(sign, [{ relation: ">=", term }], inHead);
    }
    const chain: Comparison = { kind: "comparison", negated: sign === 1, relations: [], terms: [term] };
    while (RELATIONS.has(this.lexer.token)) {
      const relation = RELATIONS.get(this.take())!;
      if (chain.terms.length === 1 && this.startsAggregate()) {
        return this.aggregate(sign, [{ relation: MIRRORED[relation], term }], inHead);
      }
      chain.relations.push(relation);
      chain.terms.push(this.term());
    }
    return chain.terms.length > 1 ? chain : { kind: "atom", sign, atom: this.asAtom(term, at) };
  }

  private startsAggregate(): boolean {
    return AGGREGATES.includes(this.lexer.token);
  }

  private aggregate(sign: Sign, guards: Aggregate["guards"], inHead: boolean): Aggregate {
    const { at } = this;
    const named = !this.is("{");
    const operation = named ? (this.take().slice(1) as AggregateFunction) : "count";
    const elements = this.braced(() => this.element(named, inHead));
    const relation = RELATIONS.get(this.lexer.token);
    if (relation) this.take();
    if (named || relation) this.context.unmistakable = true;
    if (relation || (this.startsTerm() && !(inHead && this.startsDisjunct()))) {
      const { previousEnd, start } = this.lexer;
      const term = this.term();
      if (!relation) this.noteBound(term, previousEnd, start);
      guards.push({ relation: relation ?? "<=", term });
    }
    return { kind: "aggregate", sign, operation, guards, elements, at };
  }

  /** After the brace of a head, a bar joins disjuncts unless it opens an absolute value that ends the head. */
  private startsDisjunct(): boolean {
    if (!this.is("|")) return false;
    const { depth, lexer } = this;
    const { previousEnd } = lexer;
    try {
      this.term();
      return !this.is(".") && !this.is(":-");
    } catch (error) {
      if (error instanceof Fault) return true;
      throw error;
    } finally {
      this.depth = depth;
      lexer.seek(previousEnd);
    }
  }

  private element(named: boolean, inHead: boolean): Element {
    if (!named) return { literal: this.literal(), condition: this.condition() };
    const tuple = this.is(":") ? [] : this.terms();
    if (!inHead) return { tuple, condition: this.condition() };
    this.expect(":", "':' and the atom to choose");
    return { tuple, literal: this.literal(), condition: this.condition() };
  }
}
