/** The parameters of `#program` parts, within rules. */
import { contains, mapArguments } from "../syntax/traverse.js";
import type { BodyPart, Conditional, Element, Head, Literal, Rule, Term } from "../syntax/tree.js";

/** Changes the arguments of a rule's atoms and all its other terms, also within elements. */
export function mapTerms({ head, body, at }: Rule, change: (term: Term) => Term): Rule {
  const mapAtom = (atom: Term): Term => mapArguments(atom, atom.kind === "pool" ? mapAtom : change);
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
    if (part.kind !== "aggregate") return mapLiteral(part) as T;
    const guards = part.guards.map(({ relation, term }) => ({ relation, term: change(term) }));
    return { ...part, guards, elements: part.elements.map(mapElement) };
  };
  return { head: mapPart(head), body: body.map(mapPart), at };
}

const isOpen = ({ kind }: Term): boolean => kind !== "value" && kind !== "function" && kind !== "operation";

/** The variable and the one value that the literal gives it, as in `T = t - 1`. */
function assignmentIn(part: BodyPart): [name: string, value: Term] | undefined {
  if (part.kind !== "comparison" || part.negated || part.relations.join() !== "=") return undefined;
  const [variable, value] = part.terms[0].kind === "variable" ? part.terms : part.terms.toReversed();
  return variable.kind === "variable" && variable.name !== "_" && !contains(value, isOpen)
    ? [variable.name, value]
    : undefined;
}

/**
 * Writes `t` for `T` in a rule with `T = t`. Its atoms then show which step they are of, so that `p(T,_)` is not
 * projected for all steps so far, and `p(T) :- p(T-1)` is not taken for recursion.
 */
export function withAssignmentsInlined(rule: Rule): Rule {
  for (const part of rule.body) {
    const assignment = assignmentIn(part);
    if (!assignment) continue;
    const [name, value] = assignment;
    const inline = (term: Term): Term =>
      term.kind === "variable" && term.name === name ? value : mapArguments(term, inline);
    return withAssignmentsInlined(mapTerms(rule, inline));
  }
  return rule;
}
