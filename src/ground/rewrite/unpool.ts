/** Spells out pools: each choice of alternatives gives a rule, or within braces an element. */
import { Fault, LIMITS, withCommas } from "../../syntax/limits.js";
import { contains, elementTerms, literalTerms, mapLiteral, mapOuterTerms, outerTerms } from "../../syntax/traverse.js";
import type { Element, Literal, Rule, Term } from "../../syntax/tree.js";

const hasPool = (term: Term): boolean => contains(term, ({ kind }) => kind === "pool");

function product<T>(lists: readonly T[][]): T[][] {
  const size = lists.reduce((size, list) => size * list.length, 1);
  if (size > LIMITS.poolAlternatives || size * lists.length > 20 * LIMITS.poolAlternatives) {
    const message = `the pools of this rule have too many combinations; the limit is ${withCommas(LIMITS.poolAlternatives)}`;
    throw new Fault("too-large", message, "list the alternatives as facts, and use variables");
  }
  return Array.from({ length: size }, (_, number) => {
    let stride = size;
    return lists.map((list) => list[Math.floor(number / (stride /= list.length)) % list.length]);
  });
}

function unpoolTerm(term: Term): Term[] {
  if (term.kind === "pool") return term.args.flatMap(unpoolTerm);
  if (!("args" in term) || !hasPool(term)) return [term];
  return product(term.args.map(unpoolTerm)).map((args) => ({ ...term, args }));
}

/** For each choice of alternatives in the terms, a function from each term to its replacement. */
function choices(terms: readonly Term[]): ((term: Term) => Term)[] {
  const pooled = terms.filter(hasPool);
  if (pooled.length === 0) return [];
  return product(pooled.map(unpoolTerm)).map((chosen) => {
    const replacement = new Map(pooled.map((term, i) => [term, chosen[i]]));
    return (term) => replacement.get(term) ?? term;
  });
}

export function unpoolLiteral(literal: Literal): Literal[] {
  const all = choices(literalTerms(literal));
  return all.length === 0 ? [literal] : all.map((replace) => mapLiteral(literal, replace));
}

export function unpoolElement(element: Element): Element[] {
  const all = choices(elementTerms(element));
  if (all.length === 0) return [element];
  return all.map((replace) => ({
    tuple: element.tuple?.map(replace),
    literal: element.literal && mapLiteral(element.literal, replace),
    condition: element.condition.map((literal) => mapLiteral(literal, replace)),
  }));
}

/** Leaves the pools within elements. */
export function unpoolRule(rule: Rule): Rule[] {
  const all = choices([rule.head, ...rule.body].flatMap(outerTerms));
  return all.length === 0 ? [rule] : all.map((replace) => mapOuterTerms(rule, replace));
}
