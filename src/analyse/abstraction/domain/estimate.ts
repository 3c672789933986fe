/**
 * An aggregate over clustered atoms, which the paper lacks. Its tuples stay concrete. Those that may hold and those
 * that surely do give an estimate from each side, which is exact where the clusters have one member.
 */
import { elementTerms, variableNames } from "../../../syntax/traverse.js";
import { comparison, integerTerm, negation, valueTerm } from "../../../syntax/tree.js";
import type { Aggregate, Conditional, Element, Literal, Term } from "../../../syntax/tree.js";
import { NEGATED, type Relation } from "../../../syntax/values/arithmetic.js";
import { Conjunction, type Context } from "./conjunction.js";
import { atomOf, isAtom, keyOf, unionOf, variablesOf } from "./terms.js";

type Guard = Aggregate["guards"][0];

/** That no instance of the condition makes the literal false. */
export function asAggregate({ literal, condition }: Conditional, at: number): Aggregate {
  const elements = [{ tuple: [integerTerm(0)], condition: [...condition, negation(literal)] }];
  return {
    kind: "aggregate",
    sign: 0,
    operation: "count",
    guards: [{ relation: "<=", term: integerTerm(0) }],
    elements,
    at,
  };
}

export class Estimate {
  /** The terms in slots that the rule's body fixes, such as X in `1 { colour(X,C) : hue(C) }`. */
  readonly shared: Term[] = [];
  /** The other global variables. */
  readonly exact: Set<string>;
  private readonly elements: { tuple: Term[]; condition: Literal[] }[];

  constructor(
    private readonly aggregate: Aggregate,
    private readonly globals: ReadonlySet<string>,
    private readonly context: Context,
  ) {
    const { given, slots } = context;
    const isFixed = (term: Term): boolean =>
      term.kind === "variable" ? globals.has(term.name) : term.kind === "function" && term.args.every(isFixed);
    this.elements = this.withTuples();
    const used = this.elements.flatMap(({ tuple, condition }) => [
      variableNames(tuple),
      ...condition.map((literal) => {
        if (!isAtom(literal) || given.has(atomOf(literal))) return variablesOf(literal);
        const terms = slots.termsOf(atomOf(literal));
        this.shared.push(...terms.filter(isFixed));
        return variableNames([...terms.filter((term) => !isFixed(term)), ...slots.restOf(atomOf(literal))]);
      }),
    ]);
    const bounds = variableNames(aggregate.guards.map(({ term }) => term));
    this.exact = new Set([...unionOf([...used, bounds])].filter((name) => globals.has(name)));
  }

  /** For both kinds of rule: conjunctions of aggregates, of which one must hold. */
  within(outer: Conjunction, isConstraint: boolean): { may: Aggregate[][]; sure: Aggregate[][] } {
    const { sign, operation, guards, at } = this.aggregate;
    const parts = this.elements.map(({ tuple, condition }) => {
      const exact = unionOf([this.globals, variableNames(tuple)]);
      const { may, sure } = new Conjunction(this.context, condition, { exact, outer });
      return { tuple, may, sure };
    });
    const isSigned = (operation === "sum" || operation === "weight") && !parts.every(({ tuple }) => isGain(tuple[0]));
    const side = (isUpper: boolean): Element[] =>
      parts.flatMap(({ tuple, may, sure }) => {
        const [gains, losses] = isUpper === (operation !== "min") ? [may, sure] : [sure, may];
        if (!isSigned) return { tuple, condition: gains };
        const weighing = (relation: Relation): Literal => comparison(tuple[0], relation, integerTerm(0));
        return [
          { tuple, condition: [...gains, weighing(">")] },
          { tuple, condition: [...losses, weighing("<")] },
        ];
      });
    const isMonotone = !isSigned && operation !== "min" && operation !== "max";
    const tests = (isHopeful: boolean, { relation, term }: Guard): Aggregate[][] => {
      const on = (other: Relation): Aggregate[][] => tests(isHopeful, { relation: other, term });
      if (relation === "=") return combined([on(">="), on("<=")]);
      if (relation === "!=") return [...on(">"), ...on("<")];
      const isLower = relation[0] === ">";
      // Only a growing sum keeps the order of derivation. Any other is judged in the answer set, by `not not`.
      const founds = isConstraint || (sign === 0 && isMonotone && isLower);
      const elements = side(isLower === isHopeful);
      const test = { kind: "aggregate", sign: founds ? 0 : 2, guards: [{ relation, term }], elements, at } as const;
      return [[{ ...test, guards: [...test.guards], operation: operation === "weight" ? "sum" : operation }]];
    };
    const [may, sure] = [true, false].map((isHopeful) =>
      sign === 1
        ? guards.flatMap(({ relation, term }) => tests(isHopeful, { relation: NEGATED[relation], term }))
        : combined(guards.map((guard) => tests(isHopeful, guard))),
    );
    return { may, sure };
  }

  /** Gives each element a tuple, in which a global variable that tells no two apart is left out. */
  private withTuples(): { tuple: Term[]; condition: Literal[] }[] {
    const { operation, elements: written } = this.aggregate;
    const { maker } = this.context;
    const elements = written.map((element, index) => {
      const { literal, condition, tuple } = element;
      const all = literal ? [...condition, literal] : condition;
      if (operation === "weight") {
        const locals = [...variableNames(elementTerms(element))].filter((name) => !this.globals.has(name));
        const own = [tuple![0], integerTerm(index), ...locals.map((name) => maker.variable(name))];
        return { kind: index, tuple: own, condition: all };
      }
      if (tuple) return { kind: tuple.length, tuple, condition: all };
      const args = isAtom(literal) ? atomOf(literal).args : literal!.terms;
      const kind = isAtom(literal) ? `#${literal.sign} ${atomOf(literal).functor} ${args.length}` : `#test ${index}`;
      return { kind, tuple: [valueTerm(maker.values.constant(maker.values.functor(kind))), ...args], condition: all };
    });
    return elements
      .filter(({ tuple }) => operation === "count" || tuple.length > 0)
      .map(({ kind, tuple, condition }) => {
        const isIdle = (term: Term, i: number): boolean =>
          (i > 0 || operation === "count") &&
          term.kind === "variable" &&
          this.globals.has(term.name) &&
          elements.every((other) => other.kind !== kind || keyOf(other.tuple[i]) === keyOf(term));
        return { tuple: tuple.map((term, i) => (isIdle(term, i) ? integerTerm(0) : term)), condition };
      });
  }
}

const isGain = (weight: Term): boolean => weight.kind === "value" && weight.value >= 0 && weight.value % 2 === 0;

/** The conjunction of disjunctions of conjunctions, multiplied out. */
export function combined<T>(factors: readonly T[][][]): T[][] {
  return factors.reduce((all, factor) => all.flatMap((left) => factor.map((right) => [...left, ...right])), [[]]);
}
