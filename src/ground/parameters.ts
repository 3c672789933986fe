/** The parameters of `#program` parts, within rules. */
import { contains, mapArguments, mapTheoryTerms } from "../syntax/traverse.js";
import type { BodyPart, Conditional, Element, Head, Literal, Rule, Term } from "../syntax/tree.js";

type Change = (term: Term) => Term;

/** Changes the arguments of a rule's atoms and all its other terms, also within elements. */
export function mapTerms(rule: Rule, change: Change): Rule {
  const changeAtom: Change = (atom) => mapArguments(atom, atom.kind === "pool" ? changeAtom : change);
  return mapRule(rule, changeAtom, change);
}

function mapRule({ head, body, at }: Rule, mapAtom: Change, change: Change): Rule {
  const mapLiteral = (literal: Literal): Literal =>
    literal.kind === "atom"
      ? { ...literal, atom: mapAtom(literal.atom) }
      : { ...literal, terms: literal.terms.map((term) => change(term)) };
  const mapElement = <T extends Element>(element: T): T => ({
    ...element,
    tuple: element.tuple?.map((term) => change(term)),
    literal: element.literal && mapLiteral(element.literal),
    condition: element.condition.map(mapLiteral),
  });
  const mapPart = <T extends BodyPart | Head>(part: T): T => {
    if (part.kind === "disjunction") return { ...part, disjuncts: part.disjuncts.map(mapPart) };
    if (part.kind === "conditional") return mapElement<Conditional>(part) as T;
    if (part.kind === "directive")
      return { ...part, atom: part.atom && mapAtom(part.atom), terms: part.terms.map((term) => change(term)) };
    if (part.kind === "theory")
      return { ...mapTheoryTerms(part, mapAtom, change), elements: part.elements.map(mapElement) } as T;
    if (part.kind !== "aggregate") return mapLiteral(part) as T;
    const guards = part.guards.map(({ relation, term }) => ({ relation, term: change(term) }));
    return { ...part, guards, elements: part.elements.map(mapElement) };
  };
  return { head: mapPart(head), body: body.map(mapPart), at };
}

const isOpen = ({ kind }: Term): boolean => kind !== "value" && kind !== "function" && kind !== "operation";
const isAnonymous = (term: Term): boolean => term.kind === "variable" && term.name === "_";

/**
 * Writes `p(t,_)` for `p(T,_)` in a rule with `T = t`, which would otherwise be projected for all steps so far.
 * Other atoms stay, since finer dependencies would change which atoms a program that is not modular gets to see.
 */
export function withNarrowProjections(rule: Rule): Rule {
  const known = new Map<string, Term>();
  const inline: Change = (term) =>
    term.kind === "variable" ? (known.get(term.name) ?? term) : mapArguments(term, inline);
  for (let before = -1; before < known.size;) {
    before = known.size;
    for (const part of rule.body) {
      if (part.kind !== "comparison" || part.negated || part.relations.join() !== "=") continue;
      const sides = part.terms.map((term) => inline(term));
      const [variable, value] = sides[0].kind === "variable" ? sides : sides.toReversed();
      if (variable.kind === "variable" && !isAnonymous(variable) && !contains(value, isOpen))
        known.set(variable.name, value);
    }
  }
  return mapRule(
    rule,
    (atom) => (contains(atom, isAnonymous) ? inline(atom) : atom),
    (term) => term,
  );
}
