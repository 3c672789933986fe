/**
 * The abstract rules, which are the same for all clusterings. A rule stays where its body surely holds, and gives a
 * choice where it may. So the image of an answer set satisfies the first kind, and the second derives its atoms.
 */
import { atomLiteral, choiceRule } from "../../../ground/trees.js";
import { allTerms, outerTerms, variableNames } from "../../../syntax/traverse.js";
import { comparison, integerTerm, negation, NO_HEAD } from "../../../syntax/tree.js";
import type { Aggregate, BodyPart, Compound, Element, Literal, Rule } from "../../../syntax/tree.js";
import { Conjunction, type Context } from "./conjunction.js";
import { asAggregate, combined, Estimate } from "./estimate.js";
import {
  atomOf,
  atomsIn,
  isAtom,
  isLiteral,
  mapAtoms,
  operationsOf,
  signatureOf,
  unionOf,
  type Maker,
} from "./terms.js";

/** A disjunction of atoms, or the choice of one. */
interface PlainRule {
  head: Compound[];
  isChoice: boolean;
  body: BodyPart[];
}

export function abstractRule(rule: Rule, context: Context): Rule[] {
  const { head, body, at } = rule;
  const { slots, maker, renamed } = context;
  maker.at = at;
  if (atomsIn(rule).some((atom) => slots.of(signatureOf(atom)).length > 0))
    return plainRules(rule, maker).flatMap((each) => abstractPlainRule(each, context));
  return [{ head: mapAtoms(head, renamed), body: body.map((part) => mapAtoms(part, renamed)), at }];
}

const isPositive = (part: BodyPart | undefined): boolean => isAtom(part) && part.sign === 0;

/** A head with bounds or conditions becomes a choice of each atom, and a constraint. */
function plainRules({ head, body, at }: Rule, maker: Maker): PlainRule[] {
  const split = (aggregate: Aggregate, body: BodyPart[]): PlainRule[] => [
    ...aggregate.elements.flatMap(({ literal, condition }) =>
      isAtom(literal) && literal.sign === 0
        ? { head: [atomOf(literal)], isChoice: true, body: [...body, ...condition] }
        : [],
    ),
    ...(aggregate.guards.length > 0
      ? [{ head: [], isChoice: false, body: [...body, { ...aggregate, sign: 1 as const }] }]
      : []),
  ];
  if (head.kind !== "disjunction") return split(head as Aggregate, body);
  const literals = head.disjuncts.filter(isLiteral);
  if (literals.length === head.disjuncts.length) {
    const moved = literals.filter((literal) => !isPositive(literal)).map(negation);
    return [
      { head: literals.filter(isAtom).filter(isPositive).map(atomOf), isChoice: false, body: [...body, ...moved] },
    ];
  }
  // An undefined operation in a disjunct with a condition satisfies the head, and in a plain one drops the instance.
  const tuple = [integerTerm(0)];
  const elements = head.disjuncts.flatMap((part): Element[] => {
    if (part.kind !== "conditional") return [{ tuple, literal: part as Literal, condition: [] }];
    const { literal, condition } = part;
    return [
      { tuple, literal, condition },
      ...maker.undefinedIn(literal).map((test) => ({ tuple, condition: [...condition, test] })),
    ];
  });
  const defined = literals.flatMap(operationsOf).map((term) => comparison(maker.variable(), "=", term));
  const guards: Aggregate["guards"] = [{ relation: ">=", term: integerTerm(1) }];
  return split({ kind: "aggregate", sign: 0, operation: "count", guards, elements, at }, [...body, ...defined]);
}

function abstractPlainRule({ head, isChoice, body }: PlainRule, context: Context): Rule[] {
  const { given, slots, maker, renamed } = context;
  const { at } = maker;
  const isClustered = (part: BodyPart): boolean =>
    atomsIn({ head: NO_HEAD, body: [part] }).some((atom) => !given.has(atom) && slots.termsOf(atom).length > 0);
  const literals = body.filter(isLiteral);
  const kept = body.filter((part) => !isLiteral(part) && !isClustered(part));
  const aggregates = body.flatMap((part) => {
    if (isLiteral(part) || !isClustered(part)) return [];
    if (part.kind === "conditional") return asAggregate(part, maker);
    if (part.kind !== "aggregate") return [];
    // A bound that is undefined drops the instance, even from a rule that tests only the other one.
    const guards = part.guards.map(({ relation, term }) => {
      if (term.kind === "value" || term.kind === "variable") return { relation, term };
      const bound = maker.variable();
      literals.push(comparison(bound, "=", term));
      return { relation, term: bound };
    });
    return { ...part, guards };
  });
  const globals = variableNames([...head, ...[...literals, ...kept, ...aggregates].flatMap(outerTerms)]);
  const estimates = aggregates.map((aggregate) => new Estimate(aggregate, globals, context));
  const conjunction = new Conjunction(context, literals, {
    exact: unionOf([
      variableNames([...head.flatMap((atom) => slots.restOf(atom)), ...allTerms({ head: NO_HEAD, body: kept, at })]),
      ...estimates.map(({ exact }) => exact),
    ]),
    others: [...head.flatMap((atom) => slots.termsOf(atom)), ...estimates.flatMap(({ shared }) => shared)],
    tellsElements: head.length === 0 && aggregates.length === 0,
  });
  const atoms = head.map((atom) => conjunction.abstracted(atom));
  const cases = estimates.map((estimate) => estimate.within(conjunction, head.length === 0));
  const bodies = (kind: "may" | "sure", more: BodyPart[] = []): BodyPart[][] =>
    combined<BodyPart>([
      [[...conjunction[kind], ...kept.map((part) => mapAtoms(part, renamed)), ...more]],
      ...cases.map((each) => each[kind]),
    ]);
  const disjuncts = atoms.map((atom) => atomLiteral(atom));
  // Where nothing is lost the rule is whole, and a choice beside it would spoil the minimality of a disjunction.
  const onlyIfLoose = isChoice || aggregates.length > 0 ? [] : conjunction.loose();
  return [
    ...(isChoice ? [] : bodies("sure")).map((body): Rule => ({ head: { kind: "disjunction", disjuncts }, body, at })),
    ...bodies("may", onlyIfLoose).flatMap((body) => atoms.map((atom) => choiceRule(atom, body, at))),
  ];
}
