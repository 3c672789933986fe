/**
 * The grounding that explanations need. Each rule gets the literal `not #tag(number, variables...)`, which no rule
 * derives but the grounder keeps. So nothing becomes a fact, and each ground rule tells where it came from.
 */
import type { Control } from "../../base/control.js";
import { InputError, inputError } from "../../base/errors.js";
import { rulesByHead, undefinedExternals } from "../../program/dependencies.js";
import { ALWAYS } from "../../program/ground-program.js";
import { elementsOf, headAtoms, outerTerms, variablesIn } from "../../syntax/traverse.js";
import { valueTerm } from "../../syntax/tree.js";
import type { Aggregate, BodyPart, Compound, Element, Head, Literal } from "../../syntax/tree.js";
import { NO_VALUE, type Value } from "../../syntax/values/values.js";
import type { Predicate } from "../../ground/store/predicate.js";
import { atomLiteral, atomTerm, choiceRule, normalRule } from "../../ground/trees.js";
import * as again from "./regrounding.js";
import { distinctVariables } from "../../ground/rewrite/rule-scope.js";
import type { Runtime } from "../../ground/runtime.js";
import type { Provenance } from "./provenance.js";
import { TAG, untagged, type TaggedRule } from "./untagging.js";

/** The full grounding may take this much effort, and this many times that of the ordinary one. */
const [LEAST_BUDGET, BUDGET_FACTOR] = [500_000, 20];

/**
 * `seeds` are atoms whose rules are wanted even if nothing derives them. Without facts to stop it, grounding may
 * explode; it is then repeated with only the instances whose positive bodies the ordinary grounding found possible.
 */
export function tagged(ordinary: Runtime, seeds: readonly Value[], control: Control): Provenance {
  const rules = withExternalsAsRules(ordinary);
  try {
    return new Tagger(ordinary, rules, seeds, false).ground(control);
  } catch (error) {
    if (!(error instanceof again.TooLarge || error instanceof InputError)) throw error;
    return new Tagger(ordinary, rules, seeds, true).ground(control);
  }
}

/** Which atoms are external depends on what is a fact, so they are taken from the ordinary grounding. */
function withExternalsAsRules(ordinary: Runtime): again.StepRule[] {
  const { domain, emitter, values, reporter } = ordinary;
  const all = again.sourceRules(ordinary);
  const byHead = rulesByHead(emitter.program);
  const rules = all.filter(({ head, at }) => {
    if (head.kind === "directive") return head.name === "show" || head.name === "edge";
    const withheld = headAtoms(head)
      .map(({ functor, args }) => domain.predicate(functor, args.length))
      .find((predicate) => predicate.withheld);
    for (let row = 0; withheld && row < withheld.count; row++) {
      if (byHead.start[withheld.state(row)] === byHead.start[withheld.state(row) + 1]) continue;
      const hint = "define an external predicate from domain predicates only";
      throw inputError(
        "unsupported",
        "a rule for this external predicate cannot be analysed",
        hint,
        reporter.sources.place(at),
      );
    }
    return !withheld;
  });
  const names = again.atomValues(ordinary);
  const declarations = all.filter(({ head }) => head.kind === "directive" && head.name === "external");
  for (const [atom, value] of undefinedExternals(emitter.program)) {
    if (value === "false") continue;
    const declares = ({ functor, args }: Compound): boolean => values.has(names[atom], functor, args.length);
    const at = declarations.find(({ head }) => headAtoms(head).some(declares))?.at ?? ordinary.parsed.incrementalAt!;
    const head = atomTerm(ordinary, names[atom], at);
    const rule = (value === "true" ? normalRule : choiceRule)(head, [], at);
    rules.push({ ...rule, step: again.stepOf(names[atom], ordinary) });
  }
  return rules;
}

class Tagger {
  /** For each predicate that stands for the ordinary grounding's atoms of another: that one, and whether seeds count. */
  private readonly copies = new Map<string, { functor: number; of: Predicate; withSeeds: boolean }>();
  private readonly decided = new Map<Predicate, boolean>();

  constructor(
    private readonly ordinary: Runtime,
    private readonly rules: readonly again.StepRule[],
    private readonly seeds: readonly Value[],
    private readonly isRestricted: boolean,
  ) {}

  ground(control: Control): Provenance {
    const { ordinary } = this;
    const statements: TaggedRule[] = [];
    const rules = this.rules.map((rule): again.StepRule => {
      const { head, body, at, step } = rule;
      const parts = [...body.map((part) => this.withDomains(part, true)), ...this.restrictions(body)];
      if (head.kind === "directive" && head.name === "show") return { head, body: parts, at, step };
      const variables = distinctVariables([head, ...body].flatMap(outerTerms)).filter(({ name }) => name !== "_");
      const number = valueTerm(ordinary.values.integer(statements.length));
      statements.push({ rule, variables: variables.map(({ name }) => name) });
      const tag: Compound = {
        kind: "function",
        functor: ordinary.values.functor(TAG),
        args: [number, ...variables],
        at,
      };
      return { head: this.withDomains(head, false), body: [...parts, atomLiteral(tag, 1)], at, step };
    });
    const budget = this.isRestricted ? undefined : LEAST_BUDGET + BUDGET_FACTOR * again.effort(ordinary);
    const possible = ordinary.domain.steps.map((): Value[] => []);
    for (const atom of [...this.seeds, ...this.underivedAtoms()]) possible[again.stepOf(atom, ordinary)].push(atom);
    const prepare = (runtime: Runtime, step: number): void => {
      const { domain } = runtime;
      if (step === 0) this.prepare(runtime, statements);
      for (const atom of possible[step]) domain.possible(domain.predicateOf(atom), runtime.load(atom), 0);
    };
    return untagged(again.reground(ordinary, { rules, prepare, budget }, control), statements);
  }

  private prepare(runtime: Runtime, statements: readonly TaggedRule[]): void {
    const { ordinary, seeds } = this;
    const { domain, values } = runtime;
    for (const { functor, arity } of ordinary.domain.predicates) domain.predicate(functor, arity).keepsAbsent = true;
    for (const { variables } of statements)
      domain.predicate(values.functor(TAG), variables.length + 1).keepsAbsent = true;
    for (const { functor, of, withSeeds } of this.copies.values()) {
      const copy = domain.predicate(functor, of.arity);
      for (let row = 0; row < of.count; row++) domain.addFact(copy, of.cells, of.start(row));
      for (const seed of withSeeds ? seeds : []) {
        if (values.has(seed, of.functor, of.arity)) domain.addFact(copy, runtime.load(seed), 0);
      }
    }
  }

  /** Atoms that are false, but whose rules are worth seeing: external ones, and those that a rule names outright. */
  private underivedAtoms(): Value[] {
    const { ordinary } = this;
    const names = again.atomValues(ordinary);
    const evaluator = new again.AtomEvaluator(ordinary);
    const literals = this.isRestricted
      ? []
      : this.rules.flatMap(({ head, body }) => [...body, ...[head, ...body].flatMap(elementLiterals)]);
    const written = literals.flatMap((part) => (part.kind === "atom" ? evaluator.value(part.atom as Compound) : []));
    const withheld = ordinary.domain.predicates
      .filter((predicate) => predicate.withheld)
      .flatMap((predicate) => Array.from({ length: predicate.count }, (_, row) => names[predicate.state(row)]));
    const external = [...ordinary.emitter.program.externals.keys()].map((atom) => names[atom]);
    return [...written, ...withheld, ...external].filter((atom) => atom !== NO_VALUE);
  }

  private restrictions(body: readonly BodyPart[]): Literal[] {
    if (!this.isRestricted) return [];
    return body.flatMap((part) => (part.kind === "atom" && part.sign === 0 ? this.copied(part, true) : []));
  }

  /**
   * Conditions that must stay facts: those of an assignment in a restricted grounding, which would take a value for
   * each of their subsets, and those whose meaning in lparse's language rests on their being expanded.
   */
  private withDomains<Part extends BodyPart | Head>(part: Part, inBody: boolean): Part {
    if (part.kind === "disjunction")
      return { ...part, disjuncts: part.disjuncts.map((each) => this.withDomains(each, false)) };
    if (part.kind !== "aggregate" && part.kind !== "conditional") return part;
    const { parsed, domain } = this.ordinary;
    const isOpen = ({ relation, term }: Aggregate["guards"][0]): boolean =>
      relation === "=" && variablesIn([term]).length > 0;
    const assigns = this.isRestricted && inBody && part.kind === "aggregate" && part.guards.some(isOpen);
    const frozen = (literal: Literal, isNeeded: boolean): Literal => {
      if (literal.kind !== "atom" || literal.atom.kind !== "function") return literal;
      const predicate = domain.predicate(literal.atom.functor, literal.atom.args.length);
      return predicate.withheld || (isNeeded && this.isDecided(predicate)) ? this.copied(literal, false) : literal;
    };
    const element = (each: Element): Element => {
      const { literal, condition, tuple } = each;
      // A negative weight turns `not a` into `a`, which can give support, but does no such thing to a conjunction.
      const mayFlip = parsed.dialect === "lparse" && tuple && literal?.kind === "atom" && literal.sign !== 0;
      const isNeeded = assigns || mayFlip || parsed.flags.semantics === "conditional";
      return {
        ...each,
        literal: assigns && literal ? frozen(literal, true) : literal,
        condition: condition.map((each) => frozen(each, isNeeded)),
      };
    };
    return part.kind === "aggregate"
      ? { ...part, elements: part.elements.map(element) }
      : { ...part, ...element(part) };
  }

  private isDecided(predicate: Predicate): boolean {
    if (!this.decided.has(predicate)) {
      let row = 0;
      while (row < predicate.count && predicate.state(row) === ALWAYS) row++;
      this.decided.set(predicate, row === predicate.count);
    }
    return this.decided.get(predicate)!;
  }

  private copied(literal: Literal & { kind: "atom" }, withSeeds: boolean): Literal {
    const { values, domain } = this.ordinary;
    const atom = literal.atom as Compound;
    const name = `#${withSeeds ? "possible" : "fact"} ${atom.functor}/${atom.args.length}`;
    const functor = values.functor(name);
    this.copies.set(name, { functor, of: domain.predicate(atom.functor, atom.args.length), withSeeds });
    return { ...literal, atom: { ...atom, functor } };
  }
}

function elementLiterals(part: BodyPart | Head): Literal[] {
  return elementsOf(part)
    .flatMap(({ literal, condition }) => (literal ? [literal, ...condition] : condition))
    .filter((literal) => literal.kind === "atom" && literal.atom.kind === "function");
}
