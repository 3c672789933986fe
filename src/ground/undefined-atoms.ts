import type { Control } from "../base/control.js";
import { nearest } from "../base/spelling.js";
import { FOREIGN_PREDICATES } from "../syntax/foreign-syntax.js";
import { INTEGER_CONSTRAINT } from "../syntax/gringo/integer-constraints.js";
import type { Reporter } from "../syntax/reporter.js";
import { alternativesOf, elementsOf, headSignatures } from "../syntax/traverse.js";
import { arityOf, functorOf, signature } from "../syntax/tree.js";
import type { Compound, ParsedProgram, Part, Rule, Signature } from "../syntax/tree.js";
import type { Functor } from "../syntax/values/values.js";

function usedAtoms({ head, body }: Rule): Compound[] {
  const inBody = body.flatMap((part) => [part, ...elementsOf(part).flatMap((e) => [e.literal, ...e.condition])]);
  const literals = [...inBody, ...elementsOf(head).flatMap(({ condition }) => condition)];
  const atoms = literals.flatMap((literal) => (literal?.kind === "atom" ? [literal.atom] : []));
  if (head.kind === "directive" && head.atom) atoms.push(head.atom);
  return atoms.flatMap(alternativesOf);
}

/** Whether a plain run grounds the part. */
function isGround({ name, parameters }: Part, { incremental }: ParsedProgram): boolean {
  if (name === "base") return parameters.length === 0;
  return incremental && parameters.length === 1 && (name === "step" || name === "check");
}

function warnOfIdleParts(program: ParsedProgram, reporter: Reporter): void {
  const named = new Set<string>();
  for (const part of program.parts) {
    const { name, at, rules, facts, plainRules } = part;
    if (isGround(part, program) || named.has(name) || rules.length + facts.length + plainRules.length === 0) continue;
    named.add(name);
    const hint = program.incremental
      ? "<incmode> grounds base, step(t) and check(t)"
      : "only base is ground; '#include <incmode>.' adds step(t) and check(t)";
    reporter.warn("no-effect", at, `the part ${name} is never ground, so its statements have no effect`, hint);
  }
}

interface Scope {
  /** The parts to look at. */
  parts?: readonly Part[];
  /** The predicates of other parts. Those of `parts` are added. */
  defined?: Set<Signature>;
  /** Any part may be ground later. */
  onRequest?: boolean;
}

/** Warns of each part that is never ground, and of each predicate that is used or shown although no head has it. */
export function warnOfUndefinedAtoms(
  program: ParsedProgram,
  reporter: Reporter,
  control: Control,
  { parts = program.parts, defined = new Set(), onRequest = false }: Scope = {},
): void {
  if (!onRequest) warnOfIdleParts(program, reporter);
  if (!reporter.wants("atom-undefined") && !reporter.wants("signature-undefined")) return;
  const { values } = program;
  for (const keys of [headSignatures(program, control, parts), program.declaredDefined, program.withheld]) {
    for (const key of keys) defined.add(key);
  }
  if (program.incremental) defined.add(signature(values.functor("query"), 1));
  const reported = new Set<Signature>();
  const nameOf = (key: Signature): string => values.nameOf(functorOf(key));
  const describe = (key: Signature): string => `${nameOf(key)}/${arityOf(key)}`;
  const namesake = (functor: Functor): Signature | undefined => [...defined].find((key) => functorOf(key) === functor);
  const misspelt = (key: Signature, candidates: Signature[]): Signature | undefined => {
    const near = nameOf(key).length > 2 ? nearest(nameOf(key), candidates.map(nameOf)) : undefined;
    return candidates.find((other) => nameOf(other) === near);
  };
  const hintFor = (key: Signature): string => {
    const sameArity = [...defined].filter((other) => arityOf(other) === arityOf(key));
    const near = namesake(functorOf(key)) ?? misspelt(key, sameArity) ?? misspelt(key, [...defined]);
    if (near !== undefined) return `did you mean ${describe(near)}?`;
    const silence = program.dialect === "gringo" ? `; '#defined ${describe(key)}.' says that this is meant` : "";
    return FOREIGN_PREDICATES.get(describe(key)) ?? `its atoms are all false${silence}`;
  };
  const check = (key: Signature, at: number | undefined, role = "used"): void => {
    const code = role === "used" ? "atom-undefined" : "signature-undefined";
    if (defined.has(key) || reported.has(key) || !reporter.wants(code)) return;
    reported.add(key);
    if (nameOf(key) === INTEGER_CONSTRAINT) return;
    reporter.warn(code, at, `${describe(key)} is ${role}, but no rule or fact defines it`, hintFor(key));
  };
  for (const { plainRules, rules } of parts.filter((part) => onRequest || isGround(part, program))) {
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
  for (const [functor, at] of program.shownNames) {
    const meant = defined.has(signature(functor, 0)) ? undefined : namesake(functor);
    if (meant === undefined || program.constants.has(functor)) continue;
    const lparse = `${nameOf(meant)}(${new Array(arityOf(meant)).fill("_")})`;
    const hint = `write '#show ${describe(meant)}.'`;
    const other = program.dialect === "lparse" ? `, or in lparse's language 'hide. show ${lparse}.'` : "";
    reporter.warn("signature-undefined", at, `this does not select the atoms of ${describe(meant)}`, hint + other);
  }
}
