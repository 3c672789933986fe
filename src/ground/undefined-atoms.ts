import type { Control } from "../base/control.js";
import { nearest } from "../base/spelling.js";
import { LINEAR } from "../syntax/gringo/linear.js";
import type { Reporter } from "../syntax/reporter.js";
import { alternativesOf, elementsOf, headAtoms } from "../syntax/traverse.js";
import { signature, type Compound, type ParsedProgram, type Rule, type Signature } from "../syntax/tree.js";
import { NO_VALUE, type Functor } from "../syntax/values.js";

const functorOf = (key: Signature): Functor => key % signature(0, 1);
const arityOf = (key: Signature): number => Math.floor(key / signature(0, 1));

function usedAtoms({ head, body }: Rule): Compound[] {
  const inBody = body.flatMap((part) => [part, ...elementsOf(part).flatMap((e) => [e.literal, ...e.condition])]);
  const literals = [...inBody, ...elementsOf(head).flatMap(({ condition }) => condition)];
  const atoms = literals.flatMap((literal) => (literal?.kind === "atom" ? [literal.atom] : []));
  if (head.kind === "directive" && head.atom) atoms.push(head.atom);
  return atoms.flatMap(alternativesOf);
}

function definedSignatures(
  { parts, values, declaredDefined, withheld, incremental }: ParsedProgram,
  control: Control,
): Set<Signature> {
  const defined = new Set([...declaredDefined, ...withheld]);
  let count = 0;
  const define = (functor: Functor, arity: number): void => {
    if (++count % 4096 === 0) control.checkpoint();
    defined.add(signature(functor, arity));
  };
  if (incremental) define(values.functor("query"), 1);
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

/** Warns of each predicate that is used or shown although no head has it, at its first use. */
export function warnOfUndefinedAtoms(program: ParsedProgram, reporter: Reporter, control: Control): void {
  if (!reporter.wants("atom-undefined")) return;
  const { values } = program;
  const defined = definedSignatures(program, control);
  const reported = new Set<Signature>();
  const describe = (key: Signature): string => `${values.nameOf(functorOf(key))}/${arityOf(key)}`;
  const suggestion = (key: Signature): string | undefined => {
    const all = [...defined];
    const namesake = all.find((other) => functorOf(other) === functorOf(key));
    if (namesake !== undefined) return describe(namesake);
    const names = all
      .filter((other) => arityOf(other) === arityOf(key))
      .map((other) => values.nameOf(functorOf(other)));
    const name = values.nameOf(functorOf(key));
    const near = name.length > 2 ? nearest(name, names) : undefined;
    return near && `${near}/${arityOf(key)}`;
  };
  const check = (key: Signature, at: number | undefined, role = "used"): void => {
    if (defined.has(key) || reported.has(key) || !reporter.wants("atom-undefined")) return;
    reported.add(key);
    if (values.nameOf(functorOf(key)) === LINEAR) return;
    const near = suggestion(key);
    const silence = program.dialect === "gringo" ? `; '#defined ${describe(key)}.' says that this is meant` : "";
    const hint = near ? `did you mean ${near}?` : `its atoms are all false${silence}`;
    reporter.warn("atom-undefined", at, `${describe(key)} is ${role}, but no rule or fact defines it`, hint);
  };
  for (const { plainRules, rules } of program.parts) {
    for (const rule of rules)
      for (const { functor, args, at } of usedAtoms(rule)) check(signature(functor, args.length), at);
    const { data } = plainRules;
    for (let at = 0; at < plainRules.length; at += 3 + 3 * data[at + 2]) {
      for (let i = at + 3; i <= at + 3 * data[at + 2]; i += 3) {
        check(signature(values.functorOf(data[i + 2]), values.arityOf(data[i + 2])), data[i]);
      }
    }
  }
  for (const [key, at] of program.shownAt) check(key, at, "shown");
}
