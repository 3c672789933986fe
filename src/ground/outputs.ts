/** What answers show, and what the atoms of the ground program are called. */
import { ALWAYS } from "../program/ground-program.js";
import { signature } from "../syntax/tree.js";
import type { Value, Values } from "../syntax/values.js";
import type { Directives } from "./directives.js";
import type { Predicate } from "./store/predicate.js";
import type { Runtime } from "./runtime.js";
import { ABSENT } from "./store/table.js";

function atomText(predicate: Predicate, row: number, values: Values): string {
  const start = predicate.start(row);
  let text = values.nameOf(predicate.functor);
  for (let i = 0; i < predicate.arity; i++) text += (i === 0 ? "(" : ",") + values.text(predicate.cells[start + i]);
  return predicate.arity === 0 ? text : `${text})`;
}

function isShown({ functor, arity }: Predicate, { parsed, values }: Runtime): boolean {
  const key = signature(functor, arity);
  if (parsed.onlyShown?.has(key) === false) return false;
  if (values.nameOf(functor)[0] === "#") return false;
  if (parsed.flags.allSymbols) return true;
  if (parsed.dialect === "lparse" && /^-?_/.test(values.nameOf(functor))) return false;
  return parsed.visibility.get(key) ?? parsed.showByDefault;
}

/** Renews the program's outputs. A name is a row's number among all shown rows, so that no term is made for it. */
export function writeOutputs(runtime: Runtime, directives: Directives): void {
  const { values, domain } = runtime;
  const { program } = runtime.emitter;
  const shown = domain.predicates.filter((predicate) => predicate.count > 0 && isShown(predicate, runtime));
  const firstName = new Map<Predicate | undefined, number>();
  program.outputName.length = program.outputCondition.length = 0;
  for (const predicate of shown) {
    const first = program.outputName.length;
    firstName.set(predicate, first);
    for (let row = 0; row < predicate.count; row++) program.addOutput(first + row, predicate.state(row));
  }
  const rows = program.outputName.length;
  const terms: Value[] = [];
  directives.shown.forEach(runtime, (term, condition) => {
    const predicate = term & 1 ? domain.existing(values.functorOf(term), values.arityOf(term)) : undefined;
    const row = firstName.has(predicate) ? predicate!.find(runtime.load(term), 0) : ABSENT;
    if (row === ABSENT) return program.addOutput(rows + terms.push(term) - 1, condition);
    const name = firstName.get(predicate)! + row;
    program.outputCondition.data[name] = runtime.emitter.or([...new Set([predicate!.state(row), condition])]);
  });
  const starts = [...firstName.values()];
  program.nameOf = (name) => {
    if (name >= rows) return values.text(terms[name - rows]);
    let low = 0;
    for (let high = starts.length - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle] <= name) low = middle;
      else high = middle - 1;
    }
    return atomText(shown[low], name - starts[low], values);
  };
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
