import type { Control } from "../base/control.js";
import { signature, type ParsedProgram, type Part, type Signature } from "./tree.js";
import type { BodyPart, Compound, Element, Head, Literal, Rule, Term, TheoryLiteral, Variable } from "./tree.js";
import { NO_VALUE, type Functor } from "./values/values.js";

export function variablesIn(terms: readonly Term[], found: Variable[] = []): Variable[] {
  for (const term of terms) {
    if (term.kind === "variable") found.push(term);
    else if (term.kind !== "value") variablesIn(term.args, found);
  }
  return found;
}

export function variableNames(terms: readonly Term[]): Set<string> {
  return new Set(variablesIn(terms).map((variable) => variable.name));
}

export function contains(term: Term, test: (part: Term) => boolean): boolean {
  return test(term) || ("args" in term && term.args.some((arg) => contains(arg, test)));
}

/** Whether the term stands for any number of values, which grounding enumerates. */
export function isEnumerated(term: Term): term is Term & { kind: "interval" | "external" } {
  return term.kind === "interval" || term.kind === "external";
}

export function mapArguments<T extends Term>(term: T, change: (arg: Term) => Term): T {
  return "args" in term ? { ...term, args: term.args.map((arg) => change(arg)) } : term;
}

/** The function terms that an atom with pools stands for. */
export function alternativesOf(atom: Term): Compound[] {
  return atom.kind === "pool" ? atom.args.flatMap(alternativesOf) : [atom as Compound];
}

export function literalTerms(literal: Literal): Term[] {
  return literal.kind === "atom" ? [literal.atom] : literal.terms;
}

export function elementTerms({ tuple = [], literal, condition }: Element): Term[] {
  return [...tuple, ...(literal ? literalTerms(literal) : []), ...condition.flatMap(literalTerms)];
}

/** The terms outside conditional literals and aggregate elements. Their variables are the rule's global ones. */
export function outerTerms(part: BodyPart | Head): Term[] {
  switch (part.kind) {
    case "conditional":
      return [];
    case "aggregate":
      return part.guards.map((guard) => guard.term);
    case "disjunction":
      return part.disjuncts.flatMap(outerTerms);
    case "directive":
      return part.atom ? [part.atom, ...part.terms] : part.terms;
    case "theory":
      return [part.name, part.operand, part.guard?.term].filter((term) => term !== undefined);
    default:
      return literalTerms(part);
  }
}

export function elementsOf(part: BodyPart | Head): Element[] {
  if (part.kind === "disjunction") return part.disjuncts.flatMap(elementsOf);
  return "elements" in part ? part.elements : part.kind === "conditional" ? [part] : [];
}

export function theoryLiterals({ head, body }: Rule): TheoryLiteral[] {
  return [head, ...body].filter((part) => part.kind === "theory");
}

export function allTerms({ head, body }: Rule): Term[] {
  return [head, ...body].flatMap((part) => [...outerTerms(part), ...elementsOf(part).flatMap(elementTerms)]);
}

/** The atoms that a head can derive. */
export function headAtoms(head: Head): Compound[] {
  if (head.kind === "theory") return [];
  if (head.kind === "directive") return head.name === "external" ? alternativesOf(head.atom!) : [];
  const members = head.kind === "aggregate" ? head.elements : head.disjuncts;
  return members.flatMap((member) => {
    if ("elements" in member) return headAtoms(member);
    const literal = "condition" in member ? member.literal : member;
    return literal?.kind === "atom" && literal.sign === 0 ? alternativesOf(literal.atom) : [];
  });
}

/** The predicates that some fact or head has. */
export function headSignatures(
  program: ParsedProgram,
  control: Control,
  parts: readonly Part[] = program.parts,
): Set<Signature> {
  const { values } = program;
  const defined = new Set<Signature>();
  let count = 0;
  const define = (functor: Functor, arity: number): void => {
    if (++count % 4096 === 0) control.checkpoint();
    defined.add(signature(functor, arity));
  };
  for (const { facts, plainRules, rules } of parts) {
    for (let at = 0, last = -1; at < facts.length; last = at, at += 2 + facts.data[at + 1]) {
      const repeated = last >= 0 && facts.data[last] === facts.data[at] && facts.data[last + 1] === facts.data[at + 1];
      if (!repeated) define(facts.data[at], facts.data[at + 1]);
    }
    for (let at = 0; at < plainRules.length; at += 3 + 3 * plainRules.data[at + 2]) {
      const head = plainRules.data[at + 1];
      if (head !== NO_VALUE) define(values.functorOf(head), values.arityOf(head));
    }
    for (const { head } of rules) for (const { functor, args } of headAtoms(head)) define(functor, args.length);
  }
  return defined;
}

/** Changes a rule's outer terms, its atoms among them, and leaves the elements of aggregates and conditionals. */
export function mapOuterTerms(rule: Rule, change: (term: Term) => Term): Rule {
  const mapPart = <T extends BodyPart>(part: T): T => {
    if (part.kind === "conditional") return part;
    if (part.kind === "theory") return mapTheoryTerms(part, change, change) as T;
    if (part.kind !== "aggregate") return mapLiteral(part, change) as T;
    return { ...part, guards: part.guards.map(({ relation, term }) => ({ relation, term: change(term) })) };
  };
  const mapHead = (head: Head): Head => {
    if (head.kind === "aggregate" || head.kind === "theory") return mapPart(head);
    if (head.kind === "disjunction") return { ...head, disjuncts: head.disjuncts.map(mapPart) };
    return { ...head, atom: head.atom && change(head.atom), terms: head.terms.map(change) };
  };
  return { head: mapHead(rule.head), body: rule.body.map(mapPart), at: rule.at };
}

/** Leaves the elements. */
export function mapTheoryTerms(
  literal: TheoryLiteral,
  changeName: (name: Term) => Term,
  change: (term: Term) => Term,
): TheoryLiteral {
  const { name, operand, guard } = literal;
  return {
    ...literal,
    name: changeName(name),
    operand: operand && change(operand),
    guard: guard && { operator: guard.operator, term: change(guard.term) },
  };
}

export function mapLiteral(literal: Literal, change: (term: Term) => Term): Literal {
  if (literal.kind === "atom") return { ...literal, atom: change(literal.atom) };
  return { ...literal, terms: literal.terms.map(change) };
}
