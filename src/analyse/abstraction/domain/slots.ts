/**
 * Which arguments of which predicates hold elements of the sort. This follows the variables, so that colour 1 is not
 * taken for node 1. Any choice is sound.
 */
import { contains, literalTerms } from "../../../syntax/traverse.js";
import { arityOf, signature, type Compound, type Signature, type Term } from "../../../syntax/tree.js";
import { TUPLE, type Value, type Values } from "../../../syntax/values/values.js";
import type { Given } from "./given.js";
import type { Source } from "./source.js";
import { atomOf, keyOf, literalsIn, signatureOf } from "./terms.js";

/** The argument that holds an element, or the two that hold a cell's coordinates. */
export type Slot = readonly number[];

export type Place = readonly [predicate: Signature, argument: number];

/** A sort, or the two coordinates of a grid. */
export interface Sort {
  places: readonly Place[];
  elements: readonly Value[];
}

export class Slots {
  private readonly byPredicate = new Map<Signature, Slot[]>();

  constructor(
    source: Source,
    given: Given,
    sort: Sort,
    private readonly values: Values,
  ) {
    const kinds = new Kinds(source);
    const [first, second] = sort.places.map((place) => kinds.of(place));
    const whole = second ? kinds.ofPairs(first, second) : kinds.like(sort, given, values);
    const shown = [...source.shownTerms].map(([key, functor]) => signature(functor, arityOf(key)));
    for (const key of [...source.predicates.keys(), ...shown]) {
      const columns = Array.from({ length: arityOf(key) }, (_, i) => i);
      const having = (test: (kind: string) => boolean): number[] => columns.filter((i) => test(kinds.of([key, i])));
      const [xs, ys] = [first, second].map((wanted) => having((kind) => kind === wanted && !whole.has(kind)));
      const pairs =
        first === second ? xs.flatMap((x, i) => (i % 2 ? [[xs[i - 1], x]] : [])) : ys.map((y, i) => [xs[i], y]);
      const singles = having((kind) => whole.has(kind)).map((i) => [i]);
      this.byPredicate.set(key, [...singles, ...pairs.filter(([x]) => x !== undefined)]);
    }
  }

  of(predicate: Signature): Slot[] {
    return this.byPredicate.get(predicate) ?? [];
  }

  /** What the atom has in each slot. */
  termsOf(atom: Compound): Term[] {
    return this.of(signatureOf(atom)).map(([x, y]) =>
      y === undefined ? atom.args[x] : { ...atom, functor: TUPLE, args: [atom.args[x], atom.args[y]] },
    );
  }

  /** The arguments in no slot. */
  restOf(atom: Compound): Term[] {
    const taken = this.of(signatureOf(atom)).flat();
    return atom.args.filter((_, i) => !taken.includes(i));
  }

  /** As `termsOf`, for a ground term. */
  elementsOf(atom: Value): Value[] {
    const { values } = this;
    return this.ofValue(atom).map(([x, y]) => {
      const first = values.argument(atom, x);
      return y === undefined ? first : values.compound(TUPLE, [first, values.argument(atom, y)]);
    });
  }

  image(atom: Value, clusterOf: (element: Value) => Value): Value {
    const { values } = this;
    const slots = this.ofValue(atom);
    if (slots.length === 0) return atom;
    const args = values.argumentsOf(atom);
    this.elementsOf(atom).forEach((element, i) => {
      const [slot, cluster] = [slots[i], clusterOf(element)];
      slot.forEach((column, k) => (args[column] = slot.length === 1 ? cluster : values.argument(cluster, k)));
    });
    return values.compound(values.functorOf(atom), args);
  }

  private ofValue(atom: Value): Slot[] {
    return atom & 1 ? this.of(signature(this.values.functorOf(atom), this.values.arityOf(atom))) : [];
  }
}

const hasVariable = (term: Term): boolean => contains(term, ({ kind }) => kind === "variable");

/** Classes of arguments that share variables, or have them compared. */
class Kinds {
  private readonly parent = new Map<string, string>();
  /** Each argument that is written, with the classes of its place and of its own arguments. */
  private readonly written: { place: string; term: Term; inner: (string | undefined)[]; isUse: boolean }[] = [];

  constructor(source: Source) {
    source.rules.forEach(({ head, body }, number) => {
      const nodeOf = (term: Term): string | undefined => {
        if (!hasVariable(term)) return undefined;
        const isOffset = term.kind === "operation" && (term.operator === "add" || term.operator === "subtract");
        const moving = isOffset ? term.args.filter(hasVariable) : [];
        return moving.length === 1 ? nodeOf(moving[0]) : `${number} ${keyOf(term)}`;
      };
      const uses = new Set(body.flatMap(literalsIn));
      for (const literal of [...literalsIn(head), ...uses]) {
        if (literal.kind === "comparison") this.join(literalTerms(literal).map(nodeOf));
        else
          atomOf(literal).args.forEach((term, i) => {
            const place = `${signatureOf(atomOf(literal))}/${i}`;
            const inner = term.kind === "function" && term.functor === TUPLE ? term.args.map(nodeOf) : [];
            this.join([place, nodeOf(term)]);
            this.written.push({ place, term, inner, isUse: uses.has(literal) || head.kind === "aggregate" });
          });
      }
    });
    for (const [key, functor] of source.shownTerms)
      for (let i = 0; i < arityOf(key); i++) this.join([`${key}/${i}`, `${signature(functor, arityOf(key))}/${i}`]);
  }

  of([predicate, argument]: Place): string {
    return this.root(`${predicate}/${argument}`);
  }

  /** The classes that hold tuples of the two coordinates. */
  ofPairs(first: string, second: string): Set<string> {
    const isPair = ([x, y, z]: (string | undefined)[]): boolean =>
      x !== undefined && y !== undefined && z === undefined && this.root(x) === first && this.root(y) === second;
    return new Set(this.written.filter(({ inner }) => isPair(inner)).map(({ place }) => this.root(place)));
  }

  /**
   * The sort's class, and those with only its elements. Numbers are weak evidence, which counts only if no rule uses
   * the sort, or no rule has a variable in the other class.
   */
  like({ places: [place], elements }: Sort, given: Given, values: Values): Set<string> {
    const own = this.of(place);
    const members = new Set(elements);
    const [alike, unlike, used] = [new Set<string>(), new Set<string>(), new Set<string>()];
    for (const { place, term, isUse } of this.written) if (isUse && hasVariable(term)) used.add(this.root(place));
    const note = (kind: string, value: Value): void => {
      const isDoubtful = !Number.isNaN(values.numberOf(value)) && used.has(own) && used.has(kind);
      (members.has(value) && !isDoubtful ? alike : unlike).add(kind);
    };
    for (const { place, term } of this.written) if (term.kind === "value") note(this.root(place), term.value);
    for (const key of given.predicates) {
      const table = given.table(key);
      for (let i = 0; i < table.arity; i++) {
        const kind = this.of([key, i]);
        for (let row = 0; row < table.count; row++) note(kind, table.cells[table.start(row) + i]);
      }
    }
    return new Set([own, ...[...alike].filter((kind) => !unlike.has(kind))]);
  }

  private root(node: string): string {
    let root = node;
    while (this.parent.has(root)) root = this.parent.get(root)!;
    if (root !== node) this.parent.set(node, root);
    return root;
  }

  private join(nodes: (string | undefined)[]): void {
    const [root, ...others] = new Set(nodes.flatMap((node) => (node === undefined ? [] : this.root(node))));
    for (const other of others) this.parent.set(other, root);
  }
}
