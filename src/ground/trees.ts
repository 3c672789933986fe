/** Makes syntax trees, for rewriting rules before they are ground. */
import { NO_HEAD, valueTerm } from "../syntax/tree.js";
import type { AtomLiteral, BodyPart, Compound, Rule, Sign, Term } from "../syntax/tree.js";
import { NO_VALUE, type Value } from "../syntax/values/values.js";
import type { Runtime } from "./runtime.js";

export function atomLiteral(atom: Term, sign: Sign = 0): AtomLiteral {
  return { kind: "atom", sign, atom };
}

export function normalRule(head: Term, body: BodyPart[], at: number): Rule {
  return { head: { kind: "disjunction", disjuncts: [atomLiteral(head)] }, body, at };
}

export function choiceRule(head: Term, body: BodyPart[], at: number): Rule {
  const elements = [{ literal: atomLiteral(head), condition: [] }];
  return { head: { kind: "aggregate", sign: 0, operation: "count", guards: [], elements, at }, body, at };
}

export function atomTerm({ values }: Runtime, atom: Value, at: number): Compound {
  return { kind: "function", functor: values.functorOf(atom), args: values.argumentsOf(atom).map(valueTerm), at };
}

/** The first rule of cells that are laid out as a part's `plainRules`. */
export function plainRuleTree(cells: Int32Array, runtime: Runtime): Rule {
  const [at, head, length] = cells;
  const body = Array.from({ length }, (_, i) => {
    const [position, sign, atom] = cells.subarray(3 + 3 * i);
    return atomLiteral(atomTerm(runtime, atom, position), sign as Sign);
  });
  return head === NO_VALUE ? { head: NO_HEAD, body, at } : normalRule(atomTerm(runtime, head, at), body, at);
}
