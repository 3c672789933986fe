import type { Control } from "../base/control.js";
import { headAtoms } from "./traverse.js";
import { signature, type ParsedProgram, type Part, type Signature } from "./tree.js";
import { NO_VALUE, type Functor } from "./values.js";

/** The predicates that some fact or head has. */
export function headSignatures(
  program: ParsedProgram,
  control: Control,
  parts: readonly Part[] = program.parts,
): Set<Signature> {
  const { values } = program;
  const defined = new Set<Signature>();
  let count = 0;
  const define = (functor: Functor, arity: number): void => {
    if (++count % 4096 === 0) control.checkpoint();
    defined.add(signature(functor, arity));
  };
  for (const { facts, plainRules, rules } of parts) {
    for (let at = 0, last = -1; at < facts.length; last = at, at += 2 + facts.data[at + 1]) {
      const repeated = last >= 0 && facts.data[last] === facts.data[at] && facts.data[last + 1] === facts.data[at + 1];
      if (!repeated) define(facts.data[at], facts.data[at + 1]);
    }
    for (let at = 0; at < plainRules.length; at += 3 + 3 * plainRules.data[at + 2]) {
      const head = plainRules.data[at + 1];
      if (head !== NO_VALUE) define(values.functorOf(head), values.arityOf(head));
    }
    for (const { head } of rules) for (const { functor, args } of headAtoms(head)) define(functor, args.length);
  }
  return defined;
}
