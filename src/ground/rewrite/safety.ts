/** Explains, in the terms of the user's own rule, why a variable has no value. */
import { nearest } from "../../base/spelling.js";
import { isOrder } from "../../syntax/values/arithmetic.js";
import { Fault, LIMITS, withCommas } from "../../syntax/limits.js";
import { allTerms, elementTerms, elementsOf, outerTerms, variableNames, variablesIn } from "../../syntax/traverse.js";
import type { BodyPart, Compound, Directive, Rule, Term, Variable } from "../../syntax/tree.js";
import type { Values } from "../../syntax/values/values.js";
import type { Bound } from "../join/binding.js";
import { ANONYMOUS_PREFIX } from "./flatten.js";

const DIRECTIVE_PLACES: Record<Directive["name"], string> = {
  show: "in the term to show",
  minimize: "in the weight or its tuple",
  cost: "in the literal or its weight",
  external: "in the external atom",
  heuristic: "in the heuristic's values",
  project: "in the atom to project on",
  range: "in the head",
  edge: "in the edge",
};

/** One fault for each unsafe variable of a rule. */
export class UnsafeRule extends Error {
  constructor(readonly faults: readonly Fault[]) {
    super("unsafe rule");
  }
}

/** Throws unless all variables of the terms are bound. `local`: the terms are those of an element. */
export function requireBound(terms: readonly Term[], bound: Bound, rule: Rule, values: Values, local: boolean): void {
  const unbound = variablesIn(terms).filter(({ name }) => !bound.has(name));
  if (unbound.length === 0) return;
  const written = unbound.filter(({ name }) => name[0] !== "#" || name.startsWith(ANONYMOUS_PREFIX));
  const first = new Map<string, Variable>();
  for (const variable of written.sort((a, b) => a.at - b.at))
    if (!first.has(variable.name)) first.set(variable.name, variable);
  const faults = [...first.values()].slice(0, LIMITS.diagnostics).map(({ name, at }) => {
    if (name[0] === "#")
      return new Fault(
        "unsafe-variable",
        "nothing gives this _ a value",
        "each _ is a new variable; name it, and bind it",
        at,
      );
    if (/^'.*'$/.test(name))
      return new Fault("unsafe-variable", `${name} is a variable, not a string`, `write "${name.slice(1, -1)}"`, at);
    const hint = local ? localHint(name) : globalHint(name, rule, values);
    return new Fault("unsafe-variable", `nothing gives the variable ${name} a value`, hint + slipHint(name, rule), at);
  });
  throw new UnsafeRule(
    faults.length > 0
      ? faults
      : [new Fault("unsafe-variable", "this term depends on itself", undefined, unbound[0].at)],
  );
}

export function checkVariableCount(rule: Rule): void {
  if (variableNames(allTerms(rule)).size <= LIMITS.variablesInRule) return;
  throw new Fault(
    "too-large",
    `this rule has more than ${withCommas(LIMITS.variablesInRule)} variables`,
    "split it into several rules",
  );
}

function localHint(name: string): string {
  return `${name} is local to this element; add a positive literal to its condition, as in ': domain(${name})'`;
}

function globalHint(name: string, rule: Rule, values: Values): string {
  const mentions = (terms: Term[]): boolean => variableNames(terms).has(name);
  const places = new Set<string>();
  const { head, body } = rule;
  if (mentions(outerTerms(head))) places.add(head.kind === "directive" ? DIRECTIVE_PLACES[head.name] : "in the head");
  for (const part of rule.body) if (mentions(outerTerms(part))) places.add(placeOf(part));
  if (mentions([rule.head, ...rule.body].flatMap(elementsOf).flatMap(elementTerms))) {
    places.add("within elements, which cannot bind it for the whole rule");
  }
  if (body.length === 0 && head.kind === "disjunction") {
    return `a fact cannot have variables; write ${asConstant(name)} or "${name}" for a constant, or add a body`;
  }
  if (body.length === 0 && head.kind === "directive") {
    return `${name} occurs only ${[...places][0]}; add a condition, as in ': domain(${name})'`;
  }
  const unary = rule.body
    .flatMap((part) => (part.kind === "atom" && part.sign === 0 ? [part.atom as Compound] : []))
    .find(({ args }) => args.length === 1 && args[0].kind === "variable");
  const example = `${unary ? values.nameOf(unary.functor) : "domain"}(${name})`;
  const isOrdered = body.some(
    (part) => part.kind === "comparison" && part.relations.some(isOrder) && mentions(part.terms),
  );
  const interval = isOrdered ? `, or an interval such as ${name} = 1..N` : "";
  return `${name} occurs only ${[...places].join(" and ")}; add a positive literal such as ${example}${interval}`;
}

/** `USA` gives `usa`, `NewYork` gives `newYork`, and `HTMLPage` gives `htmlPage`. */
function asConstant(name: string): string {
  const bare = name.replace(/^[_']+/, "");
  return bare.replace(/^[^a-z]+$|^[A-Z]+(?=[A-Z][a-z])|^[A-Z]/, (capitals) => capitals.toLowerCase());
}

function placeOf(part: BodyPart): string {
  if (part.kind === "comparison") return "in a comparison";
  if (part.kind === "theory") return "in a theory atom";
  if (part.kind !== "atom") return "in a bound";
  return part.sign === 0 ? "in arithmetic that cannot be solved for it" : "under 'not'";
}

function slipHint(name: string, rule: Rule): string {
  const others = [...variableNames(allTerms(rule))].filter((other) => other !== name && other[0] !== "#");
  const near = name.length > 2 ? nearest(name, others) : undefined;
  return near ? ` (or did you mean ${near}?)` : "";
}
