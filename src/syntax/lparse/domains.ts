/** lparse's domain predicates, and what depends on them: which variables are global, and which rules it accepts. */
import { adjacency, stronglyConnected } from "../../base/graph.js";
import { IntList } from "../../base/lists.js";
import type { Warning } from "../reporter.js";
import type { LparseState } from "./context.js";
import {
  allTerms,
  elementTerms,
  elementsOf,
  headAtoms,
  headSignatures,
  outerTerms,
  variableNames,
  variablesIn,
} from "../traverse.js";
import {
  signature,
  type BodyPart,
  type Compound,
  type Literal,
  type Rule,
  type Signature,
  type Term,
} from "../tree.js";
import { NO_VALUE, type Value } from "../values/values.js";

const signatureOf = (atom: Term): Signature => signature((atom as Compound).functor, (atom as Compound).args.length);

/** Applies `#domain`, `-d none` and lparse's scope of variables, once all the files are read. */
export function finishLparse(state: LparseState): void {
  const { program } = state.context;
  const [part] = program.parts;
  state.weights.finish();
  addDeclaredDomains(part.rules, state.domainDeclarations);
  const nonDomain = nonDomainPredicates(state);
  const isDomain = (atom: Term): boolean => !nonDomain.has(signatureOf(atom));
  for (const rule of part.rules) {
    globalise(rule, isDomain, state);
    if (!isDomainRestricted(rule, isDomain)) state.extended = true;
  }
  if (program.flags.domains === "none") program.onlyShown = nonDomain;
  if (state.predicates.size > 0 && !program.flags.plainBuiltins) state.extended = true;
  divergeOnDefinitions(state);
  divergeOnShow(state);
}

function divergeOnShow(state: LparseState): void {
  const { showByDefault, visibility } = state.context.program;
  if (state.shownAt === undefined) return;
  const caution: Warning = [
    "in lparse's language this has no effect, since nothing is hidden",
    "add '#hide.', or write gringo's '#show name/arity.'",
  ];
  const isIdle = showByDefault && [...visibility.values()].every(Boolean);
  state.diverge(state.shownAt, "shows a predicate that is hidden", "shows a term", isIdle ? caution : undefined);
}

/** Hiding an atom, or withholding its facts, makes a difference only if some head has it. */
function divergeOnDefinitions(state: LparseState): void {
  const { program, control } = state.context;
  const heads = program.parts[0].rules.flatMap(({ head }) => headAtoms(head));
  const hidden = heads.find(({ functor }) => /^-?_/.test(state.values.nameOf(functor)));
  if (hidden) state.diverge(hidden.at, "hides atoms that begin with _", "shows them");
  if (state.externals.length === 0) return;
  const defined = headSignatures(program, control);
  const withheld = state.externals.find((atom) => defined.has(signatureOf(atom)));
  if (withheld) state.diverge(withheld.at, "withholds the predicate's facts", "declares an input atom");
}

/** A rule gets each declared atom whose variables it all has. */
function addDeclaredDomains(rules: readonly Rule[], declarations: readonly Compound[]): void {
  if (declarations.length === 0) return;
  const names = declarations.map((atom) => [...variableNames([atom])]);
  const counts = new Map<string, number>();
  for (const name of names.flat()) counts.set(name, (counts.get(name) ?? 0) + 1);
  /** Each is filed under its rarest variable, or under "" if it has none. */
  const filed = new Map<string, number[]>();
  names.forEach((own, i) => {
    const [rarest = ""] = own.toSorted((a, b) => counts.get(a)! - counts.get(b)!);
    if (!filed.get(rarest)?.push(i)) filed.set(rarest, [i]);
  });
  for (const rule of rules.filter(({ head }) => head.kind !== "directive")) {
    const used = variableNames(allTerms(rule));
    for (const i of ["", ...used].flatMap((name) => filed.get(name) ?? []).sort((a, b) => a - b)) {
      if (names[i].every((name) => used.has(name))) rule.body.push({ kind: "atom", sign: 0, atom: declarations[i] });
    }
  }
}

/** Those that a choice, a weight constraint or a cycle through negation can influence. */
function nonDomainPredicates(state: LparseState): Set<Signature> {
  const { values } = state;
  const { rules, plainRules } = state.context.program.parts[0];
  const nodes = new Map<Signature, number>();
  const node = (key: Signature): number => {
    const known = nodes.get(key);
    if (known !== undefined) return known;
    if (nodes.size % 4096 === 0) state.context.control.checkpoint();
    return nodes.set(key, nodes.size).size - 1;
  };
  const plainNode = (atom: Value): number => node(signature(values.functorOf(atom), values.arityOf(atom)));
  const seeds = state.nonDomain.map((atom) => node(signatureOf(atom)));
  const edges = new IntList();
  const depend = (head: number, body: number, sign: number): void => {
    edges.push(body);
    edges.push(head);
    edges.push(sign);
  };

  for (const { head, body } of rules) {
    const plain = head.kind === "disjunction" && head.disjuncts.length === 1 && head.disjuncts[0].kind === "atom";
    const weighted = body.some((part) => part.kind === "aggregate" && part.operation !== "count");
    const literals = body.flatMap((part) => [part, ...elementsOf(part).flatMap((e) => [e.literal, ...e.condition])]);
    for (const defined of new Set(headAtoms(head).map((atom) => node(signatureOf(atom))))) {
      if (!plain || weighted) seeds.push(defined);
      for (const used of literals) if (used?.kind === "atom") depend(defined, node(signatureOf(used.atom)), used.sign);
    }
  }
  const { data } = plainRules;
  for (let at = 0; at < plainRules.length; at += 3 + 3 * data[at + 2]) {
    for (let i = 1; data[at + 1] !== NO_VALUE && i <= data[at + 2]; i++) {
      depend(plainNode(data[at + 1]), plainNode(data[at + 3 * i + 2]), data[at + 3 * i + 1]);
    }
  }

  const users = adjacency(nodes.size, (add) => {
    for (let i = 0; i < edges.length; i += 3) add(edges.data[i], edges.data[i + 1]);
  });
  const component = stronglyConnected(users).of;
  for (let i = 0; i < edges.length; i += 3) {
    if (edges.data[i + 2] !== 0 && component[edges.data[i]] === component[edges.data[i + 1]]) seeds.push(edges.data[i]);
  }
  const reached = new Set(seeds);
  for (const from of reached) {
    for (let i = users.start[from]; i < users.start[from + 1]; i++) reached.add(users.items[i]);
  }
  return new Set([...nodes.keys()].filter((_, index) => reached.has(index)));
}

/** A domain atom without a condition makes its variables global even inside braces. */
function globalise(rule: Rule, isDomain: (atom: Term) => boolean, state: LparseState): void {
  const global = variableNames([rule.head, ...rule.body].flatMap(outerTerms));
  const isLocal = ({ name }: { name: string }): boolean => !global.has(name);
  for (const part of [rule.head, ...rule.body]) {
    if (part.kind !== "aggregate" || part.operation === "table") continue;
    for (const { literal, condition } of part.elements) {
      if (literal?.kind !== "atom") continue;
      const own = variablesIn([literal.atom]);
      const local = own.find(isLocal);
      if (local && part !== rule.head && condition.length === 0 && literal.sign === 0 && isDomain(literal.atom)) {
        state.diverge(local.at, `makes a rule for each ${local.name}`, `counts over ${local.name}`);
        rule.body.push(literal);
        for (const { name } of own) global.add(name);
      }
    }
  }
}

/** Whether lparse itself would accept the rule: domain atoms or assignments bind all its variables. */
function isDomainRestricted(rule: Rule, isDomain: (atom: Term) => boolean): boolean {
  const defined = new Set(headAtoms(rule.head).map(signatureOf));
  const bind = (parts: readonly BodyPart[], known: Set<string>): Set<string> => {
    const bound = new Set(known);
    for (let size = -1; size < bound.size;) {
      size = bound.size;
      for (const part of parts)
        for (const term of binders(part, bound)) if (term.kind === "variable") bound.add(term.name);
    }
    return bound;
  };
  const binders = (part: BodyPart, bound: Set<string>): Term[] => {
    if (part.kind === "comparison")
      return part.relations[0] === "=" && covers(bound, [part.terms[1]]) ? part.terms : [];
    if (part.kind !== "atom" || part.sign !== 0 || !isDomain(part.atom)) return [];
    return defined.has(signatureOf(part.atom)) ? [] : (part.atom as Compound).args;
  };
  const isDomainLiteral = (literal: Literal): boolean => literal.kind !== "atom" || isDomain(literal.atom);
  const global = bind(rule.body, new Set());
  return [rule.head, ...rule.body].every(
    (part) =>
      covers(global, outerTerms(part)) &&
      elementsOf(part).every(
        (element) =>
          element.condition.every(isDomainLiteral) && covers(bind(element.condition, global), elementTerms(element)),
      ),
  );
}

function covers(bound: Set<string>, terms: Term[]): boolean {
  return variablesIn(terms).every(({ name }) => bound.has(name) || name[0] === "#");
}
