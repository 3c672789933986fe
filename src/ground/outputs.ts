/** What answers show, and what the atoms of the ground program are called. */
import { ALWAYS, type Literal } from "../program/ground-program.js";
import { signature } from "../syntax/tree.js";
import { NO_VALUE, type Value, type Values } from "../syntax/values/values.js";
import type { ConditionalTerms } from "./conditional-terms.js";
import type { Growth } from "./store/domain.js";
import type { Predicate } from "./store/predicate.js";
import type { Runtime } from "./runtime.js";
import { ABSENT } from "./store/table.js";

function atomText(predicate: Predicate, row: number, values: Values): string {
  const start = predicate.start(row);
  let text = values.nameOf(predicate.functor);
  for (let i = 0; i < predicate.arity; i++) text += (i === 0 ? "(" : ",") + values.text(predicate.cells[start + i]);
  return predicate.arity === 0 ? text : `${text})`;
}

export function isShown(
  { functor, arity }: Pick<Predicate, "functor" | "arity">,
  { parsed, values }: Runtime,
): boolean {
  const key = signature(functor, arity);
  if (parsed.onlyShown?.has(key) === false) return false;
  if (values.nameOf(functor)[0] === "#") return false;
  if (parsed.flags.allSymbols) return true;
  if (parsed.dialect === "lparse" && /^-?_/.test(values.nameOf(functor))) return false;
  return parsed.visibility.get(key) ?? parsed.showByDefault;
}

/** Rows from `from` on, whose outputs begin at `first`. */
interface Stretch extends Growth {
  first: number;
}

/**
 * Writes the program's outputs. A row's name is the place of its output, so that no term is made for it. A shown
 * term has the name of the row that equals it, if that came no later, and else the complement of its own number.
 */
export class Outputs {
  private stretches: Stretch[] = [];
  private readonly stretchesOf = new Map<Predicate | undefined, Stretch[]>();
  private hasTerms = false;

  constructor(
    private readonly runtime: Runtime,
    private readonly terms: ConditionalTerms,
  ) {
    runtime.emitter.program.nameOf = (name) => this.text(name);
  }

  /** Adds what a step has brought. */
  extend(grown: readonly Growth[]): void {
    const first = this.runtime.emitter.program.outputName.length;
    for (const growth of grown) this.addRows(growth);
    this.terms.forEachNew((number, condition) => this.addTerm(number, condition, first));
  }

  /** Starts again, for when other predicates are shown. */
  renew(): void {
    const { domain, emitter } = this.runtime;
    emitter.program.outputName.length = emitter.program.outputCondition.length = 0;
    this.stretches = [];
    this.stretchesOf.clear();
    this.hasTerms = false;
    for (const predicate of domain.predicates) this.addRows({ predicate, from: 0, to: predicate.count });
    this.terms.forEachKnown((number, condition) => this.addTerm(number, condition, 0));
  }

  private addRows(growth: Growth): void {
    const { predicate, from, to } = growth;
    const { runtime, stretchesOf } = this;
    const { program } = runtime.emitter;
    if (from === to || !isShown(predicate, runtime)) return;
    const stretch = { ...growth, first: program.outputName.length };
    this.stretches.push(stretch);
    if (!stretchesOf.has(predicate)) stretchesOf.set(predicate, []);
    stretchesOf.get(predicate)!.push(stretch);
    for (let row = from; row < to; row++) {
      const term = this.hasTerms ? this.termNumber(predicate, row) : ABSENT;
      program.addOutput(term === ABSENT ? stretch.first + row - from : ~term, predicate.state(row));
    }
  }

  /** The number of the term that an earlier step has shown with the text of this row. */
  private termNumber(predicate: Predicate, row: number): number {
    const term = this.runtime.values.find(predicate.functor, predicate.cells, predicate.start(row), predicate.arity);
    return term === NO_VALUE ? ABSENT : this.terms.knownNumber(term);
  }

  /** The outputs from `first` on are of this step, and may still change. */
  private addTerm(number: number, condition: Literal, first: number): void {
    const { emitter } = this.runtime;
    const { program } = emitter;
    const place = this.placeOfRow(this.terms.term(number));
    this.hasTerms = true;
    if (place < first) return program.addOutput(place === ABSENT ? ~number : program.outputName.data[place], condition);
    program.outputCondition.data[place] = emitter.or([...new Set([program.outputCondition.data[place], condition])]);
  }

  private placeOfRow(term: Value): number {
    const { runtime } = this;
    const { values, domain } = runtime;
    const predicate = term & 1 ? domain.existing(values.functorOf(term), values.arityOf(term)) : undefined;
    const stretches = this.stretchesOf.get(predicate);
    const row = stretches ? predicate!.find(runtime.load(term), 0) : ABSENT;
    if (row === ABSENT) return ABSENT;
    const { first, from } = lastWhere(stretches!, ({ from }) => from <= row);
    return first + row - from;
  }

  private text(name: number): string {
    const { values } = this.runtime;
    if (name < 0) return values.text(this.terms.term(~name));
    const { predicate, first, from } = lastWhere(this.stretches, ({ first }) => first <= name);
    return atomText(predicate, from + name - first, values);
  }
}

/** Pre: the test holds for the first stretch, and for none after one that fails it. */
function lastWhere(stretches: readonly Stretch[], test: (stretch: Stretch) => boolean): Stretch {
  let low = 0;
  for (let high = stretches.length - 1; low < high;) {
    const middle = (low + high + 1) >> 1;
    if (test(stretches[middle])) low = middle;
    else high = middle - 1;
  }
  return stretches[low];
}

export function atomNames({ values, domain, emitter }: Runtime): (string | undefined)[] {
  const names = new Array<string | undefined>(emitter.program.atomCount + 1).fill(undefined);
  for (const predicate of domain.predicates) {
    for (let row = 0; row < predicate.count; row++) {
      if (predicate.state(row) !== ALWAYS) names[predicate.state(row)] = atomText(predicate, row, values);
    }
  }
  for (const [atom, value] of domain.retired) names[atom] = values.text(value);
  return names;
}
