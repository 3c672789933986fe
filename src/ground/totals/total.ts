import { allTerms, alternativesOf, elementTerms, outerTerms, variableNames } from "../../syntax/traverse.js";
import { integerTerm, NO_HEAD, signature, valueTerm } from "../../syntax/tree.js";
import type { Aggregate, BodyPart, Compound, Rule, Signature, Term, Variable } from "../../syntax/tree.js";
import { INFIMUM, TUPLE, type Functor, type Values } from "../../syntax/values/values.js";
import { atomLiteral, normalRule } from "../trees.js";

/** A predicate and its classical negation count as one. */
export const predicateKey = (functor: Functor, arity: number): Signature => signature(functor & ~1, arity);

/** An entry for each of the rule's atoms, and for each term that looks like one. */
export function mentionedIn(rule: Rule): Signature[] {
  const terms = allTerms(rule).flatMap(alternativesOf);
  return terms.flatMap((term) => (term.kind === "function" ? [predicateKey(term.functor, term.args.length)] : []));
}

export const isVariable = (term: Term, name: string): boolean => term.kind === "variable" && term.name === name;

/** The atom of a normal rule's head. */
export function normalHead({ head }: Rule): Compound | undefined {
  const only = head.kind === "disjunction" && head.disjuncts.length === 1 ? head.disjuncts[0] : undefined;
  return only?.kind === "atom" && only.sign === 0 && only.atom.kind === "function" ? only.atom : undefined;
}

/** The total that the rule defines, if its head's other arguments say which sum is meant. */
export function totalDefinedBy(rule: Rule, values: Values): Total | undefined {
  const atom = normalHead(rule);
  const aggregate = rule.body.find((part) => part.kind === "aggregate");
  if (!atom || !aggregate || aggregate.sign !== 0 || aggregate.guards.length !== 1) return undefined;
  const { operation, elements, guards } = aggregate;
  const [{ relation, term: sum }] = guards;
  if (relation !== "=" || sum.kind !== "variable" || sum.name === "_") return undefined;
  if (operation !== "sum" && operation !== "count") return undefined;
  if (!elements.every(({ tuple, literal }) => tuple?.length && !literal)) return undefined;

  const position = atom.args.findIndex((arg) => isVariable(arg, sum.name));
  const key = atom.args.toSpliced(position, 1);
  if (position < 0 || key.some((arg) => "args" in arg && arg.args.length > 0)) return undefined;
  const body = rule.body.filter((part) => part !== aggregate);
  const [keyed, inner] = [variableNames(key), variableNames(elements.flatMap(elementTerms))];
  const others = variableNames(allTerms({ ...rule, head: NO_HEAD, body }));
  if (keyed.has("_") || [keyed, inner, others].some((names) => names.has(sum.name))) return undefined;
  const globals = [...variableNames(body.flatMap(outerTerms))];
  if (globals.some((name) => name !== "_" && inner.has(name) && !keyed.has(name))) return undefined;
  return new Total(rule, atom, position, aggregate, values);
}

/**
 * `total(K,S) :- S = #sum { W,T : condition }, body.` has an atom for each value that the sum can take. Two hidden
 * predicates say the same in linear space: `scope(K) :- body.` and `member(K,W,T) :- scope(K), condition.`
 */
export class Total {
  readonly scope: Functor;
  readonly member: Functor;

  constructor(
    readonly rule: Rule,
    readonly atom: Compound,
    /** Of the sum among the atom's arguments. The others are the key. */
    readonly position: number,
    readonly aggregate: Aggregate,
    values: Values,
  ) {
    this.scope = values.functor(`#scope${rule.at}`);
    this.member = values.functor(`#member${rule.at}`);
  }

  get predicate(): Signature {
    return predicateKey(this.atom.functor, this.atom.args.length);
  }

  variable(purpose: string): Variable {
    return { kind: "variable", name: `#${purpose}${this.rule.at}`, at: this.rule.at };
  }

  term(functor: Functor, args: Term[]): Compound {
    return { kind: "function", functor, args, at: this.rule.at };
  }

  scopeOf(key: Term[]): Compound {
    return this.term(this.scope, key);
  }

  memberOf(key: Term[], rest: Term[]): Compound {
    return this.term(this.member, [...key, ...rest]);
  }

  /** The body that says that the key has a sum within the guards, or with `sign` 1 outside them. */
  within(key: Term[], guards: Aggregate["guards"], sign: 0 | 1 = 0): BodyPart[] {
    const scope = atomLiteral(this.scopeOf(key));
    const tuple = [this.variable("localWeight"), this.variable("localTuple")];
    const elements = [{ tuple, condition: [atomLiteral(this.memberOf(key, tuple))] }];
    return guards.length === 0 ? [scope] : [scope, { ...this.aggregate, operation: "sum", sign, guards, elements }];
  }

  /** What takes the place of the definition. */
  rules(): Rule[] {
    const { rule, aggregate } = this;
    const key = this.atom.args.toSpliced(this.position, 1);
    const members = aggregate.elements.map(({ tuple, condition }) => {
      const [weight, ...rest] = aggregate.operation === "count" ? [integerTerm(1), ...tuple!] : tuple!;
      const head = this.memberOf(key, [weight, this.term(TUPLE, rest)]);
      return normalRule(head, [...this.within(key, []), ...condition], rule.at);
    });
    const body = rule.body.filter((part) => part !== aggregate);
    // It never applies, but grounding it reports weights that are no integers or too large.
    const check = { ...rule, head: NO_HEAD, body: this.within(key, [{ relation: "<", term: valueTerm(INFIMUM) }]) };
    return [normalRule(this.scopeOf(key), body, rule.at), ...members, check];
  }
}
