/**
 * An aggregate over clustered atoms, which the paper lacks. The tuples that may hold and those that surely do give an
 * estimate from each side, which is exact where the clusters have one member.
 */
import { elementTerms, variableNames } from "../../../syntax/traverse.js";
import { comparison, integerTerm, negation, valueTerm } from "../../../syntax/tree.js";
import type { Aggregate, Conditional, Element, Literal, Term } from "../../../syntax/tree.js";
import { NEGATED, type Relation } from "../../../syntax/values/arithmetic.js";
import { Conjunction, type Context } from "./conjunction.js";
import { atomOf, isAtom, keyOf, unionOf, variablesOf, type Maker } from "./terms.js";

type Guard = Aggregate["guards"][0];

interface Tupled {
  tuple: Term[];
  condition: Literal[];
  /** No other element can have one of its tuples. */
  isAlone: boolean;
}

/** That no instance of the condition makes the literal false or undefined. */
export function asAggregate({ literal, condition }: Conditional, maker: Maker): Aggregate {
  const failures = [negation(literal), ...maker.undefinedIn(literal)];
  const elements = failures.map((failure) => ({ tuple: [integerTerm(0)], condition: [...condition, failure] }));
  return {
    kind: "aggregate",
    sign: 0,
    operation: "count",
    guards: [{ relation: "<=", term: integerTerm(0) }],
    elements,
    at: maker.at,
  };
}

export class Estimate {
  /** The terms in slots that the rule's body fixes, such as X in `1 { colour(X,C) : hue(C) }`. */
  readonly shared: Term[] = [];
  /** The other global variables. */
  readonly exact: Set<string>;
  private readonly elements: Tupled[];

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
    const isSigned =
      (operation === "sum" || operation === "weight") && !this.elements.every(({ tuple }) => isGain(tuple[0]));
    const isMonotone = !isSigned && operation !== "min" && operation !== "max";
    const parts = this.elements.map((element) => {
      const { tuple, condition } = element;
      const keeping = (terms: Term[]): Conjunction =>
        new Conjunction(this.context, condition, { exact: unionOf([this.globals, variableNames(terms)]), outer });
      const { may, sure } = keeping(tuple);
      const concrete = isMonotone ? this.concreteIn(element) : tuple;
      return { tuple, may, sure: concrete.length < tuple.length ? keeping(concrete).sure : sure };
    });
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

  /**
   * The terms of the tuple that a low estimate needs concrete. A cluster that surely has a member in the count can stand
   * for that, unless another element could count the same member.
   */
  private concreteIn({ tuple, condition, isAlone }: Tupled): Term[] {
    const { given, slots } = this.context;
    const open = condition.filter(isAtom).filter((each) => each.sign === 0 && !given.has(atomOf(each)));
    const members = new Set(open.flatMap((each) => slots.termsOf(atomOf(each))).map(keyOf));
    const isWeight = (i: number): boolean => i === 0 && this.aggregate.operation !== "count";
    return tuple.filter((term, i) => !isAlone || isWeight(i) || term.kind !== "variable" || !members.has(keyOf(term)));
  }

  /** Gives each element a tuple, in which a global variable that tells no two apart is left out. */
  private withTuples(): Tupled[] {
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
        const isAlone = elements.filter((other) => other.kind === kind).length === 1;
        return { tuple: tuple.map((term, i) => (isIdle(term, i) ? integerTerm(0) : term)), condition, isAlone };
      });
  }
}

const isGain = (weight: Term): boolean => weight.kind === "value" && weight.value >= 0 && weight.value % 2 === 0;

/** The conjunction of disjunctions of conjunctions, multiplied out. */
export function combined<T>(factors: readonly T[][][]): T[][] {
  return factors.reduce((all, factor) => all.flatMap((left) => factor.map((right) => [...left, ...right])), [[]]);
}
