/** The part of the program that is worked out in full: the instance, and what follows from it without recursion. */
import type { Control } from "../../../base/control.js";
import { adjacency, stronglyConnected } from "../../../base/graph.js";
import type { Runtime } from "../../../ground/runtime.js";
import type { Predicate } from "../../../ground/store/predicate.js";
import { reground, rowValue } from "../../provenance/regrounding.js";
import { headAtoms } from "../../../syntax/traverse.js";
import { arityOf, functorOf, NO_HEAD, type Compound, type Rule, type Signature } from "../../../syntax/tree.js";
import type { Value } from "../../../syntax/values/values.js";
import type { Source } from "./source.js";
import { atomOf, atomsIn, isAtom, signatureOf } from "./terms.js";

export class Given {
  readonly predicates: Set<Signature>;
  /** The rules that are left to abstract. */
  readonly rest: Rule[];
  private readonly runtime: Runtime;

  /** What the `sorts` rest on may be recursive. */
  constructor(ordinary: Runtime, source: Source, sorts: readonly Signature[], control: Control) {
    this.predicates = givenPredicates(source, sorts);
    const isGiven = ({ head }: Rule): boolean => headAtoms(head).some((atom) => this.has(atom));
    this.rest = source.rules.filter((rule) => !isGiven(rule));
    this.runtime = reground(ordinary, { rules: source.rules.filter(isGiven), prepare: () => undefined }, control);
  }

  has(atom: Compound): boolean {
    return this.predicates.has(signatureOf(atom));
  }

  table(key: Signature): Predicate {
    return this.runtime.domain.predicate(functorOf(key), arityOf(key));
  }

  atoms(key: Signature): Value[] {
    const table = this.table(key);
    return Array.from({ length: table.count }, (_, row) => rowValue(this.runtime, table, row));
  }

  /** Adds a predicate's facts to another grounding. */
  copy(key: Signature, { domain }: Runtime, functor = functorOf(key)): void {
    const [table, copy] = [this.table(key), domain.predicate(functor, arityOf(key))];
    for (let row = 0; row < table.count; row++) domain.addFact(copy, table.cells, table.start(row));
  }
}

function givenPredicates({ rules, predicates }: Source, sorts: readonly Signature[]): Set<Signature> {
  const numbers = new Map([...predicates.keys()].map((key, i) => [key, i]));
  const numberOf = (atom: Compound): number => numbers.get(signatureOf(atom))!;
  const open = new Set<number>();
  const uses: { head: number; used: number; isPositive: boolean }[] = [];
  for (const { head, body } of rules) {
    const isNormal = head.kind === "disjunction" && head.disjuncts.length === 1 && isAtom(head.disjuncts[0]);
    for (const defined of headAtoms(head).map(numberOf)) {
      if (!isNormal) open.add(defined);
      for (const part of body) {
        const isPositive = isAtom(part) && part.sign === 0;
        for (const atom of isAtom(part) ? [atomOf(part)] : atomsIn({ head: NO_HEAD, body: [part] }))
          uses.push({ head: defined, used: numberOf(atom), isPositive });
      }
    }
  }
  const needs = adjacency(numbers.size, (add) => uses.forEach(({ head, used }) => add(head, used)));
  const users = adjacency(numbers.size, (add) => uses.forEach(({ head, used }) => add(used, head)));
  const close = (set: Set<number>, { start, items }: typeof needs): Set<number> => {
    for (const from of set) for (const to of items.subarray(start[from], start[from + 1])) set.add(to);
    return set;
  };
  const beneathSorts = close(new Set(sorts.map((key) => numbers.get(key)!)), needs);
  const component = stronglyConnected(needs).of;
  for (const { head, used, isPositive } of uses)
    if (component[head] === component[used] && !(isPositive && beneathSorts.has(head))) open.add(head);
  close(open, users);
  return new Set([...numbers.keys()].filter((_, i) => !open.has(i)));
}
