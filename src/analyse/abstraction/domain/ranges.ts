/** Rules that estimate from above which values a term can take, one argument at a time and so without the full joins. */
import { normalRule } from "../../../ground/trees.js";
import { elementsOf, variableNames } from "../../../syntax/traverse.js";
import type { Compound, Literal, Rule, Signature, Term } from "../../../syntax/tree.js";
import type { Given } from "./given.js";
import type { Slots } from "./slots.js";
import { atomOf, isAtom, isLiteral, signatureOf, takeConnected, type Maker } from "./terms.js";

/** Holds for all that a slot can have. */
export const ELEMENT = "#element";

export class Ranges {
  readonly rules: Rule[] = [];
  /** The names of the predicates that `of` has made. */
  readonly names: string[] = [];
  /** The atoms that can be derived, each with the literals that it needs. */
  private readonly derivations = new Map<Signature, { atom: Compound; scope: Literal[] }[]>();
  private readonly defined = new Set<string>();

  constructor(
    private readonly given: Given,
    private readonly slots: Slots,
    private readonly maker: Maker,
  ) {
    for (const { head, body } of given.rest) {
      const plain = head.kind === "disjunction" ? head.disjuncts.filter(isLiteral) : [];
      for (const { literal, condition } of [
        ...plain.map((literal) => ({ literal, condition: [] })),
        ...elementsOf(head),
      ]) {
        if (!isAtom(literal) || literal.sign !== 0) continue;
        const key = signatureOf(atomOf(literal));
        if (!this.derivations.has(key)) this.derivations.set(key, []);
        this.derivations.get(key)!.push({ atom: atomOf(literal), scope: [...body.filter(isLiteral), ...condition] });
      }
    }
  }

  /** A literal that binds the term to each value that it has where the literals of `scope` can hold. */
  of(term: Term, scope: readonly Literal[]): Literal {
    const name = this.maker.name("range");
    this.names.push(name);
    this.define(name, term, scope, this.maker.at);
    return this.maker.literal(name, [term]);
  }

  /** Counts those values among the elements. */
  admit(term: Term, scope: readonly Literal[]): void {
    this.define(ELEMENT, term, scope, this.maker.at);
  }

  private define(name: string, term: Term, scope: readonly Literal[], at: number): void {
    const { maker } = this;
    const columns = new Map<Literal, () => void>();
    const estimates = scope.flatMap((literal): Literal[] => {
      if (!isAtom(literal) || this.given.has(atomOf(literal))) return [literal];
      const key = signatureOf(atomOf(literal));
      return (literal.sign === 0 ? this.columnsOf(atomOf(literal)) : []).map((column, i) => {
        const estimate = maker.literal(`#column ${key} ${i}`, [column]);
        columns.set(estimate, () => this.defineColumn(key, i));
        return estimate;
      });
    });
    const body = takeConnected(new Set(estimates), variableNames([term]));
    this.rules.push(normalRule(maker.atom(name, [term]), body, at));
    for (const literal of body) columns.get(literal)?.();
  }

  private defineColumn(key: Signature, i: number): void {
    const name = `#column ${key} ${i}`;
    if (this.defined.has(name)) return;
    this.defined.add(name);
    for (const { atom, scope } of this.derivations.get(key) ?? [])
      this.define(name, this.columnsOf(atom)[i], scope, atom.at);
  }

  private columnsOf(atom: Compound): Term[] {
    return [...this.slots.termsOf(atom), ...this.slots.restOf(atom)];
  }
}
