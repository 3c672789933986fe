/** From a source rule to statements. */
import { ALWAYS } from "../../program/ground-program.js";
import { contains, isEnumerated } from "../../syntax/traverse.js";
import {
  negation,
  type Aggregate,
  type BodyPart,
  type Conditional,
  type Literal,
  type Rule,
  type Term,
} from "../../syntax/tree.js";
import { allBound, boundVariables } from "../join/binding.js";
import { silenced, type Atom, type Goal, type Target } from "../join/clause.js";
import type { Directives } from "../directives.js";
import type { Flattener } from "./flatten.js";
import {
  aggregateOver,
  bodyAggregate,
  bodyConditional,
  conditionalHead,
  flatElement,
  limitsOf,
  placeConstruct,
  type Construct,
} from "./aggregates.js";
import { bodyTable, withoutHeadConstraints } from "./constraint-atoms.js";
import { orderedHead } from "./ordered.js";
import { RuleScope } from "./rule-scope.js";
import { checkVariableCount } from "./safety.js";
import { bodyTheory, theoryHead } from "./theory.js";
import { unpoolElement, unpoolRule } from "./unpool.js";

export function rewriteRule(rule: Rule, flattener: Flattener, directives: Directives): void {
  flattener.at = rule.at;
  checkVariableCount(rule);
  for (const alternative of unpoolRule(rule).flatMap((each) => withoutHeadConstraints(each, flattener))) {
    flattener.runtime.tick();
    new RuleRewriter(new RuleScope(alternative, flattener), directives).rewrite();
  }
}

function isPositiveAtom(disjunct: Literal | Conditional): boolean {
  const literal = disjunct.kind === "conditional" ? disjunct.literal : disjunct;
  return literal.kind === "atom" && literal.sign === 0;
}

function negated(disjunct: Literal | Conditional): BodyPart {
  return disjunct.kind === "conditional" ? { ...disjunct, literal: negation(disjunct.literal) } : negation(disjunct);
}

function asInteger(term: Term, at: number): Term {
  return { kind: "operation", operator: "absolute", args: [term], at };
}

/** Whether two terms are written alike and have one value in each instance. */
function isSameTerm(a: Term, b: Term): boolean {
  const text = (term: Term): string => JSON.stringify(term, (key, value) => (key === "at" ? undefined : value));
  return text(a) === text(b) && !contains(a, (part) => isEnumerated(part) || ("name" in part && part.name === "_"));
}

class RuleRewriter {
  private readonly goals: Goal[];
  private readonly flattener: Flattener;

  constructor(
    private readonly scope: RuleScope,
    private readonly directives: Directives,
  ) {
    this.goals = scope.goals;
    this.flattener = scope.flattener;
  }

  rewrite(): void {
    const { head, body } = this.scope.rule;
    if (head.kind === "aggregate") return this.choice(head, body);
    if (head.kind === "directive") {
      const { target, conditional } = this.directives.target(head, this.flattener, this.goals);
      this.body(body, target.terms);
      return this.flattener.addClause(target, conditional ? this.goals : silenced(this.goals));
    }
    if (head.kind === "theory") return theoryHead(this.scope, head, (terms) => this.body(body, terms));
    if (head.ordered) return orderedHead(this.scope, head.disjuncts, (terms) => this.body(body, terms));
    const disjuncts = head.disjuncts.filter((disjunct) => disjunct.kind !== "aggregate" && disjunct.kind !== "theory");
    // What is not an atom gives no support, so it can move to the body.
    const moved = disjuncts.filter((disjunct) => !isPositiveAtom(disjunct)).map(negated);
    this.disjunction(disjuncts.filter(isPositiveAtom), [...body, ...moved]);
  }

  private disjunction(disjuncts: (Literal | Conditional)[], body: BodyPart[]): void {
    const { flattener, goals } = this;
    const { emitter, domain } = flattener.runtime;
    const written = disjuncts.flatMap((disjunct) => (disjunct.kind === "atom" ? [disjunct.atom] : []));
    const atoms = written.map((atom) => flattener.atom(atom, goals));
    const terms = atoms.flatMap(({ args }) => args);
    if (disjuncts.length === 0) {
      if (this.body(body, [], true)) return;
      return flattener.addClause(
        { terms, provides: [], forbids: true, sink: (_, body, size) => emitter.normalRule(0, body, size) },
        goals,
      );
    }
    if (atoms.length < disjuncts.length) {
      this.body(body, terms);
      const asConditional = (disjunct: Literal | Conditional): Conditional =>
        disjunct.kind === "conditional" ? disjunct : { kind: "conditional", literal: disjunct, condition: [] };
      return conditionalHead(this.scope, disjuncts.map(asConditional), goals);
    }
    if (atoms.length === 1) {
      // `a :- not not a` is a choice.
      const rest = body.filter(
        (part) => !(part.kind === "atom" && part.sign === 2 && isSameTerm(part.atom, written[0])),
      );
      this.body(rest, terms);
      return flattener.addClause(
        rest.length < body.length ? this.choosing(atoms[0]) : flattener.derivation(atoms[0]),
        goals,
      );
    }
    this.body(body, terms);
    const sink: Target["sink"] = (args, body, size) => {
      const head = new Set<number>();
      for (let i = 0, from = 0; i < atoms.length; from += atoms[i++].args.length) {
        if (atoms[i].predicate.isFact(args, from)) return;
      }
      for (let i = 0, from = 0; i < atoms.length; from += atoms[i++].args.length) {
        head.add(domain.possible(atoms[i].predicate, args, from));
      }
      emitter.program.addRule(false, [...head], body.subarray(0, size));
    };
    flattener.addClause({ terms, provides: atoms, sink }, goals);
  }

  private choosing(atom: Atom): Target {
    const { emitter, domain } = this.flattener.runtime;
    const { predicate } = atom;
    const sink: Target["sink"] = (args, body, size) => {
      const chosen = domain.possible(predicate, args, 0);
      if (chosen !== ALWAYS) emitter.choose(chosen, body, size);
    };
    return { terms: atom.args, provides: [atom], sink };
  }

  /** An aggregate in a head is a choice of each atom, and a constraint that the bounds hold. */
  private choice(head: Aggregate, body: BodyPart[]): void {
    const { flattener, goals, scope } = this;
    const guards = this.flatGuards(head);
    const bounds = guards.map(({ term }) => term);
    this.body(body, bounds);
    const elements = head.elements.flatMap(unpoolElement).flatMap((element, index) => {
      const { literal } = element;
      const condition: Goal[] = [];
      flattener.condition(element.condition, condition);
      const atom = literal?.kind === "atom" && literal.sign === 0 ? flattener.atom(literal.atom, condition) : undefined;
      const tuple = element.tuple?.map((term) => flattener.evaluated(term, condition));
      // An element whose weight is no integer is dropped whole, with its choice.
      if (head.operation.startsWith("sum") && tuple?.[0]) flattener.evaluated(asInteger(tuple[0], head.at), condition);
      const all = [...goals, ...condition];
      scope.requireSafe(all, [...(atom?.args ?? []), ...(tuple ?? [])], true);
      if (atom) flattener.addClause(this.choosing(atom), all);
      if (guards.length === 0) return [];
      return [flatElement(flattener, { literal, tuple, atom }, all.slice(goals.length), index)];
    });
    if (guards.length === 0) return;
    placeConstruct(flattener, aggregateOver(scope, { ...head, sign: 1, guards }, elements), "constraint", goals);
  }

  private flatGuards({ guards }: Aggregate): Aggregate["guards"] {
    return guards.map(({ relation, term }) => ({ relation, term: this.flattener.evaluated(term, this.goals) }));
  }

  /** Adds the body's goals, and checks that they bind `head`. Tells whether an aggregate has taken over the constraint. */
  private body(parts: readonly BodyPart[], head: readonly Term[], isConstraint = false): boolean {
    const { flattener, goals, scope } = this;
    let waiting: Construct[] = [];
    // These come last, since each instance may be an atom that search is free to choose.
    const theories: Construct[] = [];
    for (const part of parts) {
      if (part.kind === "aggregate" && part.operation === "table") waiting.push(bodyTable(scope, part));
      else if (part.kind === "aggregate")
        waiting.push(bodyAggregate(scope, { ...part, guards: this.flatGuards(part) }));
      else if (part.kind === "conditional") waiting.push(bodyConditional(scope, part));
      else if (part.kind === "theory") theories.push(bodyTheory(scope, part));
      else flattener.literal(part, goals, parts.length > 1);
    }
    while (waiting.length + theories.length > 0) {
      if (waiting.length === 0) waiting = theories.splice(0);
      const bound = boundVariables(goals);
      const ready = waiting.filter(({ globals }) => allBound(globals, bound));
      const tests = ready.filter(({ guards }) => guards.every(({ term }) => allBound([term], bound)));
      // A flat bound is a pattern, so an equation can be solved for it.
      const assignment = ready.find(
        ({ sign, guards }) =>
          sign === 0 && guards.some(({ relation, term }) => relation === "=" && !allBound([term], bound)),
      );
      if (!assignment && tests.length === 0) {
        if (scope.addImpliedRange(goals, bound)) continue;
        break;
      }
      const context = silenced(goals.filter(({ args }) => allBound(args, bound)));
      const last = isConstraint && tests.length === waiting.length + theories.length ? tests.pop() : undefined;
      for (const test of tests) goals.push(...placeConstruct(flattener, test, "test", context));
      if (assignment)
        goals.push(...placeConstruct(flattener, assignment, "assignment", context, limitsOf(assignment, goals, bound)));
      if (last) {
        scope.requireSafe(goals, [], false);
        placeConstruct(flattener, last, "constraint", goals);
        return true;
      }
      const placed = new Set([...tests, assignment]);
      waiting = waiting.filter((construct) => !placed.has(construct));
    }
    const needed = waiting.flatMap(({ globals, guards }) => [...globals, ...guards.map(({ term }) => term)]);
    scope.requireSafe(goals, [...head, ...needed], false);
    return false;
  }
}
