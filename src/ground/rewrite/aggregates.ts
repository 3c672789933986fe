/**
 * An aggregate becomes a clause that opens its instances, a clause for each element, and a statement that turns
 * what they collect into results. So recursion through it is evaluated semi-naively, like any other.
 */
import { literalTerms, variableNames } from "../../syntax/traverse.js";
import type { Aggregate, AggregateFunction, Conditional, Literal, Term, Variable } from "../../syntax/tree.js";
import { isOrder, MIRRORED } from "../../syntax/values/arithmetic.js";
import { AggregateStatement, type Meaning, type Usage } from "../aggregates/aggregate-statement.js";
import { isBound, type Bound } from "../join/binding.js";
import { silent, type Atom, type Goal } from "../join/clause.js";
import { Conjunctions, DisjunctionStatement, conditionSink } from "../aggregates/conditionals.js";
import { Extrema } from "../aggregates/extrema.js";
import type { Flattener } from "./flatten.js";
import { Collection, distinctVariables, type RuleScope } from "./rule-scope.js";
import { Sums } from "../aggregates/sums.js";
import { unpoolElement, unpoolLiteral } from "./unpool.js";

export interface FlatElement {
  /** Equal tuples count once only if their kinds are equal too. */
  kind: string;
  tuple: Term[];
  /** The condition, and then the literal. */
  goals: Goal[];
}

/** An aggregate or a conditional literal of a body, ready to be given its place among the other goals. */
export interface Construct {
  globals: Variable[];
  sign: Usage["sign"];
  guards: Aggregate["guards"];
  /** Adds the clauses of its elements. */
  collect(): { collection: Collection; meaning: Meaning };
}

/** An element whose tuple is flat already, and in a head its atom too. */
interface HalfFlat {
  literal?: Literal;
  tuple?: Term[];
  atom?: Atom;
}

/** Adds the element's literal to the goals of its condition. Without a tuple, the literal serves as one. */
export function flatElement(
  flattener: Flattener,
  { literal, tuple, atom }: HalfFlat,
  goals: Goal[],
  index: number,
): FlatElement {
  let own = { kind: "", tuple: [] as Term[] };
  if (literal?.kind === "comparison") own = { kind: `test ${index}`, tuple: flattener.comparison(literal, goals) };
  else if (literal) {
    const { predicate, args } = atom ? flattener.match(atom, goals) : flattener.literal(literal, goals)!;
    own = { kind: `${literal.sign} ${predicate.functor} ${predicate.arity}`, tuple: args };
  }
  // The literal joins lparse's weight, to reveal the repeats that gringo would count once.
  if (tuple && flattener.runtime.parsed.ambiguous) return { kind: own.kind, tuple: [...tuple, ...own.tuple], goals };
  return { ...(tuple ? { kind: String(tuple.length), tuple } : own), goals };
}

export function bodyAggregate(scope: RuleScope, aggregate: Aggregate): Construct {
  const { flattener } = scope;
  const elements = aggregate.elements.flatMap(unpoolElement).map(({ literal, tuple, condition }, index) => {
    const goals: Goal[] = [];
    flattener.condition(condition, goals);
    return flatElement(flattener, { literal, tuple: tuple?.map((term) => flattener.term(term, goals)) }, goals, index);
  });
  return aggregateOver(scope, aggregate, elements);
}

export function aggregateOver(scope: RuleScope, aggregate: Aggregate, written: readonly FlatElement[]): Construct {
  const { operation, sign, guards, at } = aggregate;
  const { runtime } = scope.flattener;
  const globals = scope.globalsIn(aggregate.elements);
  const elements = written.filter(({ tuple }) => operation === "count" || tuple.length > 0);
  if (elements.length < written.length) {
    runtime.warn("operation-undefined", at, () => ["an element without a weight is ignored", "write 1,X : p(X)"]);
  }
  const collect: Construct["collect"] = () => {
    const width = elements.reduce((most, { tuple }) => Math.max(most, tuple.length), 1);
    const collection = new Collection(scope, globals, width);
    const meaning =
      operation === "min" || operation === "max"
        ? new Extrema(operation === "max", collection.elements, runtime)
        : new Sums(operation, isMonotone(operation, elements), at, collection.elements, runtime);
    const tags = new Map<string, number>();
    for (const { kind, tuple, goals } of elements) {
      if (!tags.has(kind)) tags.set(kind, tags.size);
      collection.addCondition(collection.group(tags.get(kind)!, tuple), goals, (source) => meaning.sink(source));
    }
    return { collection, meaning };
  };
  return { globals, sign, guards, collect };
}

function isMonotone(operation: AggregateFunction, elements: readonly FlatElement[]): boolean {
  if (operation === "count" || operation === "sum+") return true;
  return elements.every(
    ({ tuple: [weight] }) => weight.kind === "value" && weight.value >= 0 && weight.value % 2 === 0,
  );
}

/** One alternative of a conditional's condition. `shared` are its local variables that the literal has too. */
interface FlatCondition {
  goals: Goal[];
  shared: Variable[];
  literals: Literal[];
}

function flatConditions(scope: RuleScope, { literal, condition }: Conditional, globals: Variable[]): FlatCondition[] {
  const inLiteral = variableNames(literalTerms(literal));
  for (const { name } of globals) inLiteral.delete(name);
  return unpoolElement({ condition }).map((alternative) => {
    const goals: Goal[] = [];
    scope.flattener.condition(alternative.condition, goals);
    const shared = distinctVariables(goals.flatMap((goal) => goal.args)).filter(({ name }) => inLiteral.has(name));
    return { goals, shared, literals: unpoolLiteral(literal) };
  });
}

function widthOf(conditions: readonly FlatCondition[]): number {
  return conditions.reduce((most, { shared }) => Math.max(most, shared.length), 0);
}

export function bodyConditional(scope: RuleScope, conditional: Conditional): Construct {
  const { flattener } = scope;
  const globals = scope.globalsIn([conditional]);
  const collect: Construct["collect"] = () => {
    const conditions = flatConditions(scope, conditional, globals);
    const collection = new Collection(scope, globals, widthOf(conditions));
    const { elements, inbox } = collection;
    const meaning = new Conjunctions(elements, flattener.runtime);
    conditions.forEach(({ goals, shared, literals }, tag) => {
      const group = collection.group(tag, shared);
      meaning.conditionSources.push(collection.addCondition(group, goals, (source) => conditionSink(elements, source)));
      for (const literal of literals) {
        const consequent: Goal[] = [];
        flattener.literal(literal, consequent);
        elements.addSource(consequent);
        collection.add({ terms: group.args, sink: meaning.consequentSink, provides: [inbox] }, group, consequent);
      }
    });
    return { collection, meaning };
  };
  return { globals, sign: 0, guards: [], collect };
}

/** The inequalities between the value that the construct assigns and what is known before it. */
export function limitsOf({ guards }: Construct, goals: readonly Goal[], bound: Bound): Aggregate["guards"] {
  const names = guards.flatMap(({ relation, term }) =>
    relation === "=" && term.kind === "variable" ? [term.name] : [],
  );
  const isValue = (term: Term): boolean => term.kind === "variable" && names.includes(term.name);
  const compared = goals.flatMap((goal) => {
    if (goal.kind !== "test") return [];
    const [left, right] = goal.args;
    if (isValue(left)) return [{ relation: goal.relation, term: right }];
    return isValue(right) ? [{ relation: MIRRORED[goal.relation], term: left }] : [];
  });
  return [...guards, ...compared].filter(({ relation, term }) => isOrder(relation) && isBound(term, bound));
}

/** Grounds the construct for each solution of `context`, and gives the goals that stand for it in the rule's body. */
export function placeConstruct(
  flattener: Flattener,
  construct: Construct,
  role: Usage["role"],
  context: Goal[],
  limits: Aggregate["guards"] = [],
): Goal[] {
  const { collection, meaning } = construct.collect();
  const { sign, guards, globals } = construct;
  const assigns = role === "assignment";
  const given = assigns ? limits : guards;
  const relations = given.map(({ relation }) => relation);
  const statement = new AggregateStatement(
    flattener.at,
    collection.elements,
    meaning,
    { sign, relations, role },
    flattener.runtime,
  );
  const bounds = assigns ? [flattener.fresh()] : guards.map(({ term }) => term);
  collection.addOpening(
    context,
    given.map(({ term }) => term),
    statement.request,
  );
  flattener.statements.push(statement);
  const result: Goal = { ...silent({ predicate: statement.results, args: [...globals, ...bounds] }), silent: false };
  if (!assigns) return [result];
  return [result, ...guards.map(({ relation, term }): Goal => ({ kind: "test", relation, args: [bounds[0], term] }))];
}

/** A disjunctive head with conditions. Pre: all its literals are positive atoms. */
export function conditionalHead(scope: RuleScope, disjuncts: readonly Conditional[], body: Goal[]): void {
  const { flattener } = scope;
  const globals = scope.globalsIn(disjuncts);
  const conditions = disjuncts.flatMap((disjunct) => flatConditions(scope, disjunct, globals));
  const collection = new Collection(scope, globals, widthOf(conditions));
  const { elements, inbox } = collection;
  const statement = new DisjunctionStatement(flattener.at, elements, flattener.runtime);
  collection.addOpening(body, [], statement.request);
  conditions.forEach(({ goals, shared, literals }, tag) => {
    const group = collection.group(tag, shared);
    collection.addCondition(group, goals, (source) => conditionSink(elements, source));
    for (const term of literals.flatMap(literalTerms)) {
      const ranges: Goal[] = [];
      const atom = flattener.atom(term, ranges);
      const sink = statement.atomSink(atom.predicate);
      collection.add({ terms: [...group.args, ...atom.args], sink, provides: [inbox, atom] }, group, ranges);
    }
  });
  flattener.statements.push(statement);
}
