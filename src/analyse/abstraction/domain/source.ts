/**
 * The program in a plainer form with the same answer sets: no constants, pools or `_`, intervals only in equations,
 * local variables named apart, and rules in place of shown terms and of what classical negation implies.
 */
import { inputError } from "../../../base/errors.js";
import { mapTerms } from "../../../ground/parameters.js";
import { Constants } from "../../../ground/rewrite/constants.js";
import { unpoolElement } from "../../../ground/rewrite/unpool.js";
import type { Runtime } from "../../../ground/runtime.js";
import { atomLiteral, atomTerm, normalRule } from "../../../ground/trees.js";
import { NOWHERE } from "../../provenance/citer.js";
import * as traverse from "../../../syntax/traverse.js";
import { comparison, NO_HEAD, signature } from "../../../syntax/tree.js";
import type { BodyPart, Compound, Directive, Element, Head, Literal, Rule, Signature } from "../../../syntax/tree.js";
import type { Term } from "../../../syntax/tree.js";
import type { Functor } from "../../../syntax/values/values.js";
import { atomOf, atomsIn, isLiteral, signatureOf, type Maker } from "./terms.js";

const { contains, mapArguments, mapLiteral } = traverse;

const isAnonymous = (term: Term): boolean => term.kind === "variable" && term.name === "_";

export function refusal({ reporter }: Runtime, at: number, what: string, hint: string): Error {
  return inputError(
    "unsupported",
    `domain abstraction cannot take ${what}`,
    hint,
    at === NOWHERE ? undefined : reporter.sources.place(at),
  );
}

export class Source {
  readonly rules: Rule[] = [];
  readonly predicates = new Map<Signature, { functor: Functor; arity: number }>();
  /** For each predicate that stands for shown terms, their functor. */
  readonly shownTerms = new Map<Signature, Functor>();

  constructor(
    private readonly ordinary: Runtime,
    statements: readonly Rule[],
    private readonly maker: Maker,
  ) {
    const constants = new Constants(ordinary);
    for (const written of statements) {
      maker.at = written.at;
      const { head, body, at } = mapTerms(written, (term) => constants.term(term));

      const defined = head.kind === "directive" ? this.headFor(head, at) : head;
      if (defined) this.add({ head: defined, body, at });
    }
    for (const { functor, arity } of this.predicates.values()) {
      if (functor % 2 === 0 || !this.predicates.has(signature(functor - 1, arity))) continue;
      const args = Array.from({ length: arity }, () => maker.variable());
      const body = [functor, functor - 1].map((each) => atomLiteral({ ...maker.atom("", args), functor: each }));
      this.rules.push({ head: NO_HEAD, body, at: maker.at });
    }
  }

  /** Undefined for a statement that has no bearing on which answer sets there are. */
  private headFor({ name, terms: [term] }: Directive, at: number): Head | undefined {
    const { ordinary, maker } = this;
    const { values } = ordinary;
    if (name === "external" && (term.kind !== "value" || values.text(term.value) !== "false"))
      throw refusal(ordinary, at, "an external atom that may be true", "write a fact or a choice");
    if (name !== "show") return undefined;
    const shown = term.kind === "value" && values.isSymbolic(term.value) ? atomTerm(ordinary, term.value, at) : term;
    if (shown.kind !== "function") throw refusal(ordinary, at, "this shown term", "give it a name, as in value(X)");
    const atom = maker.atom(`#show ${shown.functor}`, shown.args);
    this.shownTerms.set(signatureOf(atom), shown.functor);
    return normalRule(atom, [], at).head;
  }

  private add({ head, body, at }: Rule): void {
    const globals = traverse.variableNames([head, ...body].flatMap(traverse.outerTerms));
    const parts = (part: BodyPart): BodyPart[] => {
      if (isLiteral(part)) return [this.named(part)];
      if (part.kind === "aggregate")
        return [{ ...part, elements: part.elements.flatMap(unpoolElement).map((each) => this.plain(each, globals)) }];
      if (part.kind !== "conditional") return [part];
      return unpoolElement({ condition: part.condition }).map(({ condition }) => {
        const element = this.plain({ literal: part.literal, condition }, globals, true);
        return { kind: "conditional", literal: element.literal!, condition: element.condition };
      });
    };
    const plainHead =
      head.kind === "disjunction" ? { ...head, disjuncts: head.disjuncts.flatMap(parts) } : parts(head as BodyPart)[0];
    const rule = { head: plainHead as Head, body: body.flatMap(parts), at };
    this.rules.push(rule);
    for (const atom of atomsIn(rule)) {
      if (this.ordinary.parsed.withheld.has(signatureOf(atom)))
        throw refusal(this.ordinary, at, "a predicate that is declared external", "leave that declaration out");
      this.predicates.set(signatureOf(atom), { functor: atom.functor, arity: atom.args.length });
    }
  }

  private plain({ tuple, literal, condition }: Element, globals: Set<string>, isConditional = false): Element {
    const { maker } = this;
    const suffix = maker.name("local");
    const ranges: Literal[] = [];
    const apart = (term: Term): Term => {
      if (term.kind === "variable")
        return globals.has(term.name) || isAnonymous(term) ? term : { ...term, name: term.name + suffix };
      const mapped = mapArguments(term, apart);
      if (!traverse.isEnumerated(mapped)) return mapped;
      const variable = maker.variable();
      ranges.push(comparison(variable, "=", mapped));
      return variable;
    };
    const isSeveral = (term: Term): boolean => term.kind === "pool" || traverse.isEnumerated(term);
    if (isConditional && traverse.literalTerms(literal!).some((term) => contains(term, isSeveral)))
      throw refusal(this.ordinary, maker.at, "several values before this ':'", "give them to a variable after it");
    const own = literal && this.named(mapLiteral(literal, apart), isConditional);
    const rest = condition.map((each) => this.named(mapLiteral(each, apart)));
    return { tuple: tuple?.map(apart), literal: own, condition: [...rest, ...ranges] };
  }

  /** Names each `_`, or where it means "any", moves it into a rule of its own. */
  private named(literal: Literal, meansAny = false): Literal {
    const { maker } = this;
    if (!traverse.literalTerms(literal).some((term) => contains(term, isAnonymous))) return literal;
    const name = (term: Term): Term => (isAnonymous(term) ? maker.variable() : mapArguments(term, name));
    if (literal.kind !== "atom" || (literal.sign === 0 && !meansAny)) return mapLiteral(literal, name);
    const kept = new Map<Term, Term>();
    const pattern = (term: Term): Term => {
      if (contains(term, isAnonymous)) return mapArguments(term, pattern);
      const parameter = maker.variable();
      kept.set(parameter, term);
      return parameter;
    };
    const body = [atomLiteral(pattern(atomOf(literal)))];
    const head: Compound = maker.atom(maker.name("any"), [...kept.keys()]);
    this.add(normalRule(head, body, maker.at));
    return { ...literal, atom: { ...head, args: [...kept.values()] } };
  }
}
