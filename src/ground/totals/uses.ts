/** Rewrites the constraints and costs that use a total, so that they use its sum. */
import { isOrder, MIRRORED, NEGATED } from "../../syntax/values/arithmetic.js";
import { allTerms, contains, isEnumerated, mapArguments, variableNames } from "../../syntax/traverse.js";
import { comparison, integerTerm, NO_HEAD } from "../../syntax/tree.js";
import type { Aggregate, BodyPart, Comparison, Compound, Directive, Rule, Term } from "../../syntax/tree.js";
import { atomLiteral } from "../trees.js";
import { isVariable, mentionedIn, type Total } from "./total.js";

type Guards = Aggregate["guards"];

export function costOf({ head }: Rule): Directive | undefined {
  return head.kind === "directive" && head.name === "minimize" ? head : undefined;
}

/**
 * Undefined if the rule needs the total's atoms. `isAlone` tells whether no other statement has a tuple of this cost:
 * equal tuples count once, which a sum that is taken apart cannot imitate.
 */
export function withoutTotal(rule: Rule, total: Total, isAlone: (cost: Directive) => boolean): Rule[] | undefined {
  const cost = costOf(rule);
  const isConstraint = rule.head.kind === "disjunction" && rule.head.disjuncts.length === 0;
  const use = cost || isConstraint ? useIn(rule, total) : undefined;
  if (!use) return undefined;
  const { key, value, rest, bound, isNegated } = use;
  if (value.kind !== "variable" || bound.has(value.name)) {
    if (cost || !hasOnly(value, bound)) return undefined;
    const equal = {
      ...rule,
      body: [...rest, ...total.within(key, [{ relation: "=", term: value }], isNegated ? 1 : 0)],
    };
    const absent = { ...rule, body: [...rest, comparison(value, "=", value), atomLiteral(total.scopeOf(key), 1)] };
    return isNegated ? [equal, absent] : [equal];
  }

  const { name } = value;
  const guardsIn = rest.map((part) => (part.kind === "comparison" ? guardsOf(part, name, bound) : undefined));
  const others = rest.filter((_, i) => !guardsIn[i]);
  const guards = guardsIn.flatMap((each) => each ?? []);
  if (isNegated || variableNames([...key, ...allTerms({ ...rule, head: NO_HEAD, body: others })]).has(name))
    return undefined;
  const rewritten = { ...rule, body: [...others, ...total.within(key, guards)] };
  if (!cost) return [rewritten];

  // A level exists if the cost has an instance. Only for one inequality does the sum's range tell that exactly.
  if (guards.length > 1 || guards.some(({ relation }) => !isOrder(relation))) return undefined;
  const [weight, priority, ...tuple] = cost.terms;
  if (variableNames([priority, ...tuple]).has(name)) return undefined;
  if (!variableNames([weight]).has(name)) return [rewritten];
  const namesKey = [...variableNames(key)].every((each) => [priority, ...tuple].some((term) => isVariable(term, each)));
  if (!namesKey || !isMultipleOf(weight, name) || !isAlone(cost)) return undefined;
  const [memberWeight, memberTuple] = [total.variable("weight"), total.variable("tuple")];
  const tag = total.term(total.member, [integerTerm(rule.at)]);
  const terms = [substituted(weight, name, memberWeight), priority, tag, ...tuple, memberTuple];
  return [
    {
      ...rule,
      head: { ...cost, terms },
      body: [...rewritten.body, atomLiteral(total.memberOf(key, [memberWeight, memberTuple]))],
    },
    // The level exists even if the sum has no members.
    { ...rewritten, head: { ...cost, terms: [substituted(weight, name, integerTerm(0)), priority, tag] } },
  ];
}

interface Use {
  key: Term[];
  value: Term;
  isNegated: boolean;
  /** The body without the total's atom. */
  rest: BodyPart[];
  /** The variables that have values without the sum. */
  bound: Set<string>;
}

function useIn(rule: Rule, total: Total): Use | undefined {
  const { functor, args } = total.atom;
  const isTotal = (atom: Term): boolean =>
    atom.kind === "function" && atom.functor === functor && atom.args.length === args.length;
  const literal = rule.body.filter((part) => part.kind === "atom").find(({ atom }) => isTotal(atom));
  if (!literal || literal.sign === 2) return undefined;
  if (mentionedIn(rule).filter((predicate) => predicate === total.predicate).length > 1) return undefined;
  const isNegated = literal.sign === 1;
  const terms = (literal.atom as Compound).args.map((arg, i) =>
    isVariable(arg, "_") && !isNegated ? total.variable(`any${i}_`) : arg,
  );
  const isSeveral = (term: Term): boolean => term.kind === "pool" || isEnumerated(term) || isVariable(term, "_");
  if (terms.some((term) => contains(term, isSeveral))) return undefined;
  const [value] = terms.splice(total.position, 1);
  const rest = rule.body.filter((part) => part !== literal);
  const positive = rest.flatMap((part) => (part.kind === "atom" && part.sign === 0 ? [part.atom] : []));
  const bound = new Set([...positive, ...(isNegated ? [] : terms)].flatMap(matchedNames));
  return { key: terms, value, isNegated, rest, bound };
}

function matchedNames(term: Term): string[] {
  if (term.kind === "variable") return term.name === "_" ? [] : [term.name];
  return term.kind === "function" ? term.args.flatMap(matchedNames) : [];
}

function hasOnly(term: Term, names: ReadonlySet<string>): boolean {
  return [...variableNames([term])].every((name) => names.has(name));
}

/** Undefined unless each link compares the variable with a bound term. */
function guardsOf({ negated, relations, terms }: Comparison, name: string, bound: Set<string>): Guards | undefined {
  const links = relations.map((written, i) => {
    const relation = negated ? NEGATED[written] : written;
    return isVariable(terms[i], name)
      ? { relation, term: terms[i + 1] }
      : { relation: MIRRORED[relation], term: terms[i] };
  });
  const isAround = isVariable(terms[1], name) && terms.length === 3 && !negated;
  const isPair = terms.length === 2 && terms.some((term) => isVariable(term, name));
  return (isAround || isPair) && links.every(({ term }) => hasOnly(term, bound)) ? links : undefined;
}

function isMultipleOf(term: Term, name: string): boolean {
  if (term.kind !== "operation") return isVariable(term, name);
  const dependent = term.args.filter((arg) => variableNames([arg]).has(name));
  const isLinear = term.operator === "negate" || term.operator === "multiply";
  return isLinear && dependent.length === 1 && isMultipleOf(dependent[0], name);
}

function substituted(term: Term, name: string, replacement: Term): Term {
  return isVariable(term, name) ? replacement : mapArguments(term, (arg) => substituted(arg, name, replacement));
}
