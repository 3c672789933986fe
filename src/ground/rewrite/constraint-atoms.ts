/** Constraint atoms (Shen, You and Yuan 2009): `#catom`, and aggregates as the disjuncts of a head. */
import { Fault } from "../../syntax/limits.js";
import { contains, isEnumerated, mapArguments, outerTerms } from "../../syntax/traverse.js";
import { comparison, integerTerm, isInDomain, NO_HEAD } from "../../syntax/tree.js";
import type { Aggregate, AtomLiteral, BodyPart, Conditional, Literal, Rule, Term } from "../../syntax/tree.js";
import { TUPLE } from "../../syntax/values/values.js";
import { conditionSink } from "../aggregates/conditionals.js";
import { Entry, Tables } from "../aggregates/tables.js";
import type { Goal } from "../join/clause.js";
import type { Construct } from "./aggregates.js";
import type { Flattener } from "./flatten.js";
import { Collection, distinctVariables, RuleScope } from "./rule-scope.js";
import { unpoolElement } from "./unpool.js";

export function bodyTable(scope: RuleScope, { elements, sign, complemented = false, at }: Aggregate): Construct {
  const { flattener } = scope;
  const globals = scope.globalsIn(elements);
  const collect: Construct["collect"] = () => {
    const collection = new Collection(scope, globals, 2);
    const add = (entry: Entry, tuple: Term[], goals: Goal[]): void =>
      void collection.addCondition(collection.group(entry, tuple), goals, (source) =>
        conditionSink(collection.elements, source),
      );
    for (const element of elements.flatMap(unpoolElement)) {
      const { literal, tuple } = element;
      const goals: Goal[] = [];
      flattener.condition(element.condition, goals);
      const row: Term = tuple ? { kind: "function", functor: TUPLE, args: tuple, at } : integerTerm(0);
      const atom = literal?.kind === "atom" ? flattener.evaluatedAtom(literal.atom, goals) : undefined;
      if (!atom) add(Entry.Row, [row], goals);
      else add(isInDomain(element) ? Entry.InDomain : Entry.InRow, [row, atom.term], goals);
      if (!atom || !isInDomain(element)) continue;
      const holding = [...goals];
      flattener.match(atom, holding);
      add(Entry.Truth, [row, atom.term], holding);
    }
    return { collection, meaning: new Tables(complemented, at, collection.elements, flattener.runtime) };
  };
  return { globals, sign, guards: [], collect };
}

/**
 * Rules with ordinary heads that say the same (Definition 5.1). In a disjunction, a new atom stands for each
 * constraint. It follows from the constraint's true atoms, so that minimality does not choose between disjuncts that hold.
 */
export function withoutHeadConstraints(rule: Rule, flattener: Flattener): Rule[] {
  const { head, body, at } = rule;
  if (head.kind === "aggregate" && head.operation === "table") return requiring(head, body, flattener);
  if (head.kind !== "disjunction" || head.ordered || !head.disjuncts.some(({ kind }) => kind === "aggregate"))
    return [rule];
  const scope = new RuleScope(rule, flattener);
  const definitions: Rule[] = [];
  const disjuncts = head.disjuncts.map((constraint): BodyPart => {
    if (constraint.kind !== "aggregate") return constraint;
    const bounds = outerTerms(constraint);
    if (bounds.some((bound) => contains(bound, isEnumerated)))
      throw new Fault(
        "invalid-statement",
        "a bound in a disjunction cannot be an interval or a call",
        "bind a variable in the body",
        constraint.at,
      );
    const args = distinctVariables([...bounds, ...scope.globalsIn(constraint.elements)]);
    const { functor } = flattener.runtime.domain.internal(args.length);
    const standIn: AtomLiteral = { kind: "atom", sign: 0, atom: { kind: "function", functor, args, at } };
    const trueAtoms = domainOf(constraint, flattener).map((member): Conditional => ({
      ...member,
      condition: [...member.condition, { ...member.literal, sign: 2 }],
    }));
    definitions.push(...requiring(constraint, [standIn], flattener), {
      head: { kind: "disjunction", disjuncts: [standIn] },
      body: [...body, { ...constraint, sign: 2 }, ...trueAtoms],
      at,
    });
    return standIn;
  });
  return [{ head: { kind: "disjunction", disjuncts }, body, at }, ...definitions];
}

/** Where the body holds, any atoms of the domain may, and the constraint must. */
function requiring(constraint: Aggregate, body: BodyPart[], flattener: Flattener): Rule[] {
  const { at } = flattener;
  const elements = domainOf(constraint, flattener);
  return [
    { head: { kind: "aggregate", sign: 0, operation: "count", guards: [], elements, at }, body, at },
    { head: NO_HEAD, body: [...body, { ...constraint, sign: 1 }], at },
  ];
}

/** Each has a variable for each interval, so that its atom can be written twice. */
function domainOf(
  { operation, elements }: Aggregate,
  flattener: Flattener,
): (Conditional & { literal: AtomLiteral })[] {
  const members = operation === "table" ? elements.filter(isInDomain) : elements;
  return members.flatMap(unpoolElement).flatMap(({ literal, condition }) => {
    if (literal?.kind !== "atom") return [];
    const ranges: Literal[] = [];
    const lift = (term: Term): Term => {
      if (!isEnumerated(term)) return mapArguments(term, lift);
      const variable = flattener.fresh(term.at);
      ranges.push(comparison(variable, "=", term));
      return variable;
    };
    const atom = lift(literal.atom);
    return { kind: "conditional", literal: { kind: "atom", sign: 0, atom }, condition: [...condition, ...ranges] };
  });
}
