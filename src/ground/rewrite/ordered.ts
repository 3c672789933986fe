import { advice, option } from "../../base/advice.js";
import { Fault } from "../../syntax/limits.js";
import { outerTerms } from "../../syntax/traverse.js";
import type { BodyPart, Term } from "../../syntax/tree.js";
import { OrderedStatement } from "../aggregates/ordered.js";
import type { Goal } from "../join/clause.js";
import { Collection, distinctVariables, type RuleScope } from "./rule-scope.js";
import { unpoolElement } from "./unpool.js";

/** `addBody` adds the goals of the rule's body, and checks that they bind the terms. */
export function orderedHead(scope: RuleScope, options: readonly BodyPart[], addBody: (terms: Term[]) => void): void {
  const { flattener, goals, rule } = scope;
  const { runtime } = flattener;
  if (!runtime.parsed.flags.preference)
    throw new Fault(
      "invalid-statement",
      advice`ordered disjunction (x) needs ${option("priorities")}`,
      "give that option, or write | for a plain disjunction",
    );
  const outer: Term[] = [];
  const flat = options.flatMap((option, place) =>
    (option.kind === "conditional" ? unpoolElement(option) : [{ literal: option, condition: [] }]).map((element) => {
      const { literal } = element;
      if (literal?.kind !== "atom" || literal.sign !== 0)
        throw new Fault(
          "invalid-statement",
          "each option of an ordered disjunction must be an atom",
          "define an atom for this one",
        );
      const condition: Goal[] = [];
      flattener.condition(element.condition, condition);
      const atom = flattener.evaluatedAtom(literal.atom, option === literal ? goals : condition);
      if (option === literal) outer.push(...atom.args);
      return { place, atom, condition };
    }),
  );
  addBody(outer);
  // Instances that differ only in their bodies have a degree each.
  const named = distinctVariables(rule.body.flatMap(outerTerms)).filter(({ name }) => name !== "_");
  const collection = new Collection(scope, distinctVariables([...outer, ...named]), 1);
  const { elements, inbox } = collection;
  const statement = new OrderedStatement(flattener.at, elements, runtime);
  collection.addOpening(goals, [], statement.request);
  for (const { place, atom, condition } of flat) {
    const { args } = collection.group(place, [atom.term]);
    const sink = statement.optionSink(atom.predicate);
    collection.add({ terms: [...args, ...atom.args], sink, provides: [inbox, atom] }, collection.instance, condition);
  }
  flattener.statements.push(statement);
}
