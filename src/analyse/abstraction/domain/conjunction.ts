/**
 * Existential abstraction of a conjunction (Saribatur, Eiter and Schüller 2021, 5.1). An abstract atom holds if a
 * member does. Each term in a slot becomes a variable over clusters. Given atoms, comparisons and arithmetic on them
 * become relations, which on a tuple of clusters hold never, sometimes or surely.
 */
import { boundVariables } from "../../../ground/join/binding.js";
import type { Goal } from "../../../ground/join/clause.js";
import { normalRule } from "../../../ground/trees.js";
import { variableNames } from "../../../syntax/traverse.js";
import { comparison, integerTerm } from "../../../syntax/tree.js";
import type { Comparison, Compound, Literal, Rule, Term, Variable } from "../../../syntax/tree.js";
import { NEGATED } from "../../../syntax/values/arithmetic.js";
import type { Given } from "./given.js";
import { ELEMENT, type Ranges } from "./ranges.js";
import type { Slots } from "./slots.js";
import { atomOf, isAtom, keyOf, signatureOf, takeConnected, unionOf, variablesOf, type Maker } from "./terms.js";

/** A cluster, and the ranks of its least and greatest member. */
export const SPAN = "#span";
/** A cluster, and itself if it has one member; else a term that no atom has. */
export const IF_SINGLE = "#if single";

/**
 * How a relation treats a column. It holds surely if for "all" members of those clusters there are "some" of these.
 * An "exact" column is not clustered.
 */
export type Quantifier = "all" | "some" | "exact";

export interface Relation {
  /** With " may" and " sure" after it, it names the abstract relations. */
  name: string;
  quantifiers: Quantifier[];
  /** It defines the concrete relation. */
  rule: Rule;
}

export interface Context {
  given: Given;
  slots: Slots;
  ranges: Ranges;
  maker: Maker;
  relations: Relation[];
  /** The atom under the name that its predicate has in the abstract program. */
  renamed(atom: Compound): Compound;
}

interface Setting {
  /** The variables that must keep their concrete values. */
  exact: Iterable<string>;
  /** The terms in slots of the head and of aggregates. */
  others?: readonly Term[];
  /** The body around an aggregate's element. */
  outer?: Conjunction;
  /** For a constraint. On given atoms alone it would fail in each abstraction, and not tell for which elements. */
  tellsElements?: boolean;
}

export class Conjunction {
  /** They hold in the image of an answer set if some instance holds in that. */
  readonly may: Literal[] = [];
  /** If they hold in the image, then some instance holds. */
  readonly sure: Literal[] = [];
  /** By the key of its term, the variable of each slot. */
  private readonly variables = new Map<string, Variable>();
  /** The variables whose member is chosen already, so that further literals must hold for all members. */
  private readonly chosen = new Set<string>();
  /** Given atoms and comparisons, with the equations for the slots. */
  private readonly tests = new Set<Literal>();
  private readonly scope: Literal[];
  private readonly exact: Set<string>;

  constructor(
    private readonly context: Context,
    literals: readonly Literal[],
    { exact, others = [], outer, tellsElements = false }: Setting,
  ) {
    const { given, slots, ranges } = context;
    const atoms = literals.filter(isAtom);
    const open = atoms.filter((literal) => !given.has(atomOf(literal)));
    this.scope = [...(outer?.scope ?? []), ...literals];
    this.exact = unionOf([exact, variableNames(open.flatMap((literal) => slots.restOf(atomOf(literal))))]);
    for (const literal of literals.flatMap(links)) if (!open.some((each) => each === literal)) this.tests.add(literal);
    const positive = atoms.filter(({ sign }) => sign === 0).flatMap((literal) => slots.termsOf(atomOf(literal)));
    const known = new Set(positive.map(keyOf));
    for (const term of [...open.flatMap((literal) => slots.termsOf(atomOf(literal))), ...others]) {
      const shared = outer?.variables.get(keyOf(term));
      if (shared) {
        this.variables.set(keyOf(term), shared);
        this.chosen.add(shared.name);
      } else if (!this.variables.has(keyOf(term)) && !known.has(keyOf(term))) ranges.admit(term, this.scope);
      this.variableFor(term);
    }
    for (const term of positive) {
      if (tellsElements && open.length === 0) this.chosen.add(this.variableFor(term).name);
      else if (term.kind === "variable" && !this.exact.has(term.name)) this.variableFor(term);
    }
    for (const literal of open) this.addAtom(literal.sign, atomOf(literal));
    this.addTests();
  }

  /** The abstract atom. Adds to both conjunctions what its arguments need. */
  abstracted(atom: Compound, into = [this.may, this.sure], change = (cluster: Term): Term => cluster): Compound {
    const { slots, maker } = this.context;
    const args = [...atom.args];
    slots.termsOf(atom).forEach((term, i) => {
      const [x, y] = slots.of(signatureOf(atom))[i];
      const cluster = change(this.variableFor(term));
      if (y === undefined) return void (args[x] = cluster);
      [args[x], args[y]] = [maker.variable(), maker.variable()];
      for (const literals of into) literals.push(comparison(cluster, "=", maker.atom("", [args[x], args[y]])));
    });
    return this.context.renamed({ ...atom, args });
  }

  /** Literals that hold if some cluster has several members. */
  loose(): Literal[] {
    const literals: Literal[] = [];
    const spans = [...this.variables.values()].map((variable) => this.span(variable, [literals]));
    const [lows, highs] = [0, 1].map((end) =>
      this.context.maker.atom(
        "",
        spans.map((span) => span[end]),
      ),
    );
    return [...literals, comparison(lows, "!=", highs)];
  }

  private variableFor(term: Term): Variable {
    const key = keyOf(term);
    if (!this.variables.has(key)) {
      const variable = term.kind === "variable" && !this.exact.has(term.name) ? term : this.context.maker.variable();
      if (variable !== term) this.tests.add(comparison(variable, "=", term));
      this.variables.set(key, variable);
    }
    return this.variables.get(key)!;
  }

  private span(cluster: Term, into = [this.may, this.sure]): [low: Term, high: Term] {
    const { maker } = this.context;
    const ends: [Term, Term] = [maker.variable(), maker.variable()];
    for (const literals of into) literals.push(maker.literal(SPAN, [cluster, ...ends]));
    return ends;
  }

  private addAtom(sign: 0 | 1 | 2, atom: Compound): void {
    const { may, sure, chosen } = this;
    const { maker, slots } = this.context;
    if (sign === 1) {
      // One true member says nothing of the others, so only a cluster of one can rule the instance out.
      const ifSingle = (cluster: Term): Term => {
        const result = maker.variable();
        may.push(maker.literal(IF_SINGLE, [cluster, result]));
        return result;
      };
      may.push({ kind: "atom", sign, atom: this.abstracted(atom, [may], ifSingle) });
      sure.push({ kind: "atom", sign, atom: this.abstracted(atom, [sure]) });
      return;
    }
    for (const variable of slots.termsOf(atom).map((term) => this.variableFor(term))) {
      // Two atoms may owe their truth to different members.
      if (chosen.has(variable.name)) sure.push(maker.literal(IF_SINGLE, [variable, variable]));
      chosen.add(variable.name);
    }
    const literal: Literal = { kind: "atom", sign, atom: this.abstracted(atom) };
    for (const literals of [may, sure]) literals.push(literal);
  }

  /** Tests that share a concrete variable form one relation. Those with given atoms choose members first. */
  private addTests(): void {
    const { tests } = this;
    const clustered = new Set(Array.from(this.variables.values(), ({ name }) => name));
    const groups: { literals: Literal[]; columns: string[] }[] = [];
    for (const test of tests) {
      tests.delete(test);
      const literals = [test, ...takeConnected(tests, variablesOf(test), (name) => clustered.has(name))];
      const names = [...unionOf(literals.map(variablesOf))];
      if (names.some((name) => clustered.has(name)))
        groups.push({ literals, columns: names.filter((name) => clustered.has(name) || this.exact.has(name)) });
      else {
        const kept = literals.map((each) =>
          isAtom(each) ? { ...each, atom: this.context.renamed(atomOf(each)) } : each,
        );
        for (const each of [this.may, this.sure]) each.push(...kept);
      }
    }
    const rank = ({ literals, columns }: (typeof groups)[0]): number =>
      literals.some((literal) => isAtom(literal) && literal.sign === 0) ? columns.length : 0;
    const isChosen = (term: Term): boolean => term.kind === "variable" && this.chosen.has(term.name);
    for (const { literals, columns } of groups.sort((a, b) => rank(b) - rank(a))) {
      const [first, second] = literals;
      if (!second && first.kind === "comparison" && first.terms.length === 2 && first.terms.every(isChosen))
        this.addComparison(first);
      else this.addRelation(literals, columns, clustered);
    }
  }

  /** The ends of the clusters decide a comparison, which saves a table of all pairs. */
  private addComparison({ negated, relations: [written], terms }: Comparison): void {
    const relation = negated ? NEGATED[written] : written;
    const [left, right] = relation[0] === ">" ? terms.toReversed() : terms;
    const [[leftLow, leftHigh], [rightLow, rightHigh]] = [this.span(left), this.span(right)];
    const order = relation === ">" ? "<" : relation === ">=" ? "<=" : relation;
    this.may.push(order === "=" ? comparison(left, order, right) : comparison(leftLow, order, rightHigh));
    this.sure.push(order === "!=" ? comparison(left, order, right) : comparison(leftHigh, order, rightLow));
  }

  private addRelation(literals: Literal[], columns: string[], clustered: ReadonlySet<string>): void {
    const { maker, ranges, relations } = this.context;
    const name = maker.name("relation");
    const args = columns.map((column) => maker.variable(column));
    const body = [...literals];
    for (const arg of args) if (clustered.has(arg.name)) body.push(maker.literal(ELEMENT, [arg]));
    for (const variable of unionOf(literals.map(variablesOf)))
      if (!boundIn(body).has(variable)) body.push(ranges.of(maker.variable(variable), this.scope));
    const quantifiers = columns.map((column): Quantifier => {
      if (!clustered.has(column)) return "exact";
      return this.chosen.has(column) ? "all" : "some";
    });
    for (const column of columns) if (clustered.has(column)) this.chosen.add(column);
    relations.push({ name, quantifiers, rule: normalRule(maker.atom(name, args), body, maker.at) });
    this.may.push(maker.literal(`${name} may`, args));
    this.sure.push(maker.literal(`${name} sure`, args));
  }
}

/** A chain such as `X < Y < Z` as single comparisons. */
function links(literal: Literal): Literal[] {
  if (literal.kind === "atom" || literal.negated) return [literal];
  return literal.relations.map((relation, i) => comparison(literal.terms[i], relation, literal.terms[i + 1]));
}

function boundIn(literals: readonly Literal[]): Set<string> {
  const equation = (left: Term, right: Term): Goal => ({ kind: "test", relation: "=", args: [left, right] });
  return boundVariables(
    literals.flatMap((literal) => {
      if (isAtom(literal)) return literal.sign === 0 ? equation(integerTerm(0), literal.atom) : [];
      const { negated, relations, terms } = literal;
      return !negated && relations[0] === "=" ? equation(terms[0], terms[1]) : [];
    }),
  );
}
