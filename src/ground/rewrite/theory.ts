/** A theory atom's elements are collected like those of an aggregate, but they are kept instead of counted. */
import { isOperator, undefinedTheoryAtom } from "../../syntax/theories.js";
import { outerTerms } from "../../syntax/traverse.js";
import type { Compound, Term, TheoryLiteral } from "../../syntax/tree.js";
import { TUPLE, type Value } from "../../syntax/values/values.js";
import type { Meaning } from "../aggregates/aggregate-statement.js";
import type { Goal, Sink } from "../join/clause.js";
import type { Runtime } from "../runtime.js";
import type { GroundElement } from "../theory-atoms.js";
import type { Construct } from "./aggregates.js";
import { Collection, type RuleScope } from "./rule-scope.js";
import { unpoolElement } from "./unpool.js";

/** Adds the goals that evaluate them. */
function flatOuterTerms({ flattener, goals }: RuleScope, literal: TheoryLiteral): Term[] {
  const { runtime } = flattener;
  if (!literal.role) throw undefinedTheoryAtom(literal, runtime.values);
  const [name, ...terms] = outerTerms(literal);
  if (literal.operand) for (const term of terms) requireDefined(term, runtime);
  // No constant replaces the name itself.
  const { functor, args } = name as Compound;
  const flatName: Term =
    args.length > 0 ? flattener.evaluated(name, goals) : { kind: "value", value: runtime.values.constant(functor) };
  return [flatName, ...terms.map((term) => flattener.evaluated(term, goals))];
}

/** To drop a constraint because one of its numbers is undefined would give wrong answers. */
function requireDefined(term: Term, runtime: Runtime): void {
  if (term.kind === "operation") runtime.mustBeDefined.add(term.at);
  else if (term.kind !== "function" || !isOperator(runtime.values.nameOf(term.functor))) return;
  for (const arg of term.args) requireDefined(arg, runtime);
}

/** `found` has the ground elements by instance. */
function collect(scope: RuleScope, literal: TheoryLiteral): { collection: Collection; found: GroundElement[][] } {
  const { flattener } = scope;
  const collection = new Collection(scope, scope.globalsIn(literal.elements), 1);
  const { elements } = collection;
  const found: GroundElement[][] = [];
  const sink: Sink = (args, body, size) => {
    const element = { tuple: args[elements.groups.arity - 1], condition: Array.from(body.subarray(0, size)) };
    (found[elements.groups.state(elements.group(args))] ??= []).push(element);
  };
  for (const { tuple, condition } of literal.elements.flatMap(unpoolElement)) {
    const goals: Goal[] = [];
    flattener.condition(condition, goals);
    const terms = flattener.term({ kind: "function", functor: TUPLE, args: tuple!, at: literal.at }, goals);
    collection.addCondition(collection.group(0, [terms]), goals, () => sink);
  }
  return { collection, found };
}

export function bodyTheory(scope: RuleScope, literal: TheoryLiteral): Construct {
  const { at, runtime } = scope.flattener;
  const { head } = scope.rule;
  const isCondition = head.kind === "directive" && head.name !== "external" && head.name !== "project";
  const atomOf = (outer: Value[], elements: GroundElement[] = []): number => {
    let result = runtime.theoryAtoms.atomOf(literal, outer, elements, isCondition ? "condition" : "body", at);
    for (let i = 0; i < literal.sign; i++) result = runtime.emitter.not(result);
    return result;
  };
  return {
    globals: scope.globalsIn(literal.elements),
    sign: 0,
    // They only carry the outer terms to the meaning.
    guards: flatOuterTerms(scope, literal).map((term) => ({ relation: "<=", term })),
    collect: () => {
      const { collection, found } = collect(scope, literal);
      const meaning: Meaning = {
        outlook: () => "maybe",
        formula: (instance) => ({
          conjuncts: (guards) => [
            atomOf(
              guards.map(({ value }) => value),
              found[instance],
            ),
          ],
        }),
      };
      return { collection, meaning };
    },
  };
}

/** `addBody` adds the goals of the rule's body, and checks that they bind the terms. */
export function theoryHead(scope: RuleScope, literal: TheoryLiteral, addBody: (terms: Term[]) => void): void {
  const { flattener, goals } = scope;
  const { at, runtime } = flattener;
  const terms = flatOuterTerms(scope, literal);
  addBody([...terms, ...scope.globalsIn(literal.elements)]);
  const derive = (outer: Int32Array, body: Int32Array, elements: GroundElement[] = []): void => {
    const atom = runtime.theoryAtoms.atomOf(literal, Array.from(outer), elements, "head", at);
    if (atom !== 0) runtime.emitter.normalRule(atom, body, body.length);
  };
  if (literal.elements.length === 0) {
    const sink: Sink = (args, body, size) => derive(args.subarray(0, terms.length), body.subarray(0, size));
    return flattener.addClause({ terms, provides: [], sink }, goals);
  }
  const { collection, found } = collect(scope, literal);
  const { elements, globals } = collection;
  const rules: { instance: number; outer: Int32Array; body: Int32Array }[] = [];
  collection.addOpening(goals, terms, (args, body, size) => {
    const outer = args.slice(globals.length, globals.length + terms.length);
    rules.push({ instance: elements.openInstance(args), outer, body: body.slice(0, size) });
  });
  const run = (): void => {
    for (const { instance, outer, body } of rules) {
      runtime.tick();
      derive(outer, body, found[instance]);
    }
  };
  flattener.statements.push({ at, link: (linker) => elements.link(linker), run });
}
