/**
 * Grounds a program together with every context over some atoms. Choices select one: `#in(a)` adds the fact `a`, and
 * the atoms with `#link(a)` all derive each other. Contexts of this form tell apart any programs that are not strongly
 * equivalent (Lifschitz, Pearce and Valverde 2001; Woltran 2004).
 */
import type { Control } from "../../base/control.js";
import { inputError } from "../../base/errors.js";
import { inputAtoms, rulesByHead } from "../../program/dependencies.js";
import { ALWAYS } from "../../program/ground-program.js";
import { readValues } from "../../syntax/values/ground-terms.js";
import { headAtoms } from "../../syntax/traverse.js";
import type { Compound, Rule, Term } from "../../syntax/tree.js";
import type { Value } from "../../syntax/values/values.js";
import { atomLiteral, choiceRule, normalRule } from "../../ground/trace/regrounding.js";
import { effort, reground, sourceRules, TooLarge } from "../provenance/regrounding.js";
import type { Runtime } from "../../ground/runtime.js";

export const [IN, LINK] = ["#in", "#link"];
const [LEAST_BUDGET, BUDGET_FACTOR] = [20_000_000, 20];
const NOWHERE = -1;

type Notion = "modular" | "strong" | "uniform";

export function opened(ordinary: Runtime, alphabet: readonly string[], notion: Notion, control: Control): Runtime {
  const { values, parsed, domain } = ordinary;
  const showsAll = notion !== "modular";
  if (showsAll && inputAtoms(ordinary.emitter.program).size > 0) {
    throw inputError(
      "unsupported",
      `${notion} equivalence cannot tell what a context does to a true or free #external`,
      "use a fact or a choice, or ask for modular equivalence",
    );
  }
  if (parsed.flags.semantics === "conditional")
    throw inputError(
      "unsupported",
      `${notion} equivalence is not supported under the conditional semantics`,
      "use the default one",
    );
  const atoms = readValues(alphabet.join(" "), parsed.dialect, values);
  const isWithheld = ({ functor, args }: Compound): boolean => domain.predicate(functor, args.length).withheld;
  const own = sourceRules(ordinary).filter(({ head }) =>
    head.kind === "directive"
      ? ["minimize", "cost", ...(showsAll ? [] : ["show"])].includes(head.name)
      : !headAtoms(head).some(isWithheld),
  );
  const prepare = (runtime: Runtime): void => {
    const members = runtime.domain.predicate(values.functor("#member"), 1);
    for (const atom of atoms) runtime.domain.addFact(members, Int32Array.of(atom), 0);
  };
  const rules = [...own, ...contextRules(ordinary, atoms, notion)];
  try {
    const runtime = reground(
      ordinary,
      { rules, showsAll, prepare, budget: LEAST_BUDGET + BUDGET_FACTOR * effort(ordinary) },
      control,
    );
    if (notion === "modular") refuseDefinedInputs(runtime, atoms);
    return runtime;
  } catch (error) {
    if (!(error instanceof TooLarge)) throw error;
    throw inputError(
      "too-large",
      `a program grows too large when any of ${atoms.length} atoms may be added to it`,
      "compare smaller parts, or bound the values of its variables",
    );
  }
}

function contextRules({ values, domain }: Runtime, atoms: readonly Value[], notion: Notion): Rule[] {
  const call = (name: string, ...args: Term[]): Compound => ({
    kind: "function",
    functor: values.functor(name),
    args,
    at: NOWHERE,
  });
  const variable = (name: string): Term => ({ kind: "variable", name, at: NOWHERE });
  const rule = (head: Term, ...body: Term[]): Rule =>
    normalRule(
      head,
      body.map((atom) => atomLiteral(atom)),
      NOWHERE,
    );
  const marks = notion === "strong" ? [IN, LINK] : [IN];
  const rules = marks.map((mark) =>
    choiceRule(call(mark, variable("A")), [atomLiteral(call("#member", variable("A")))], NOWHERE),
  );
  for (const { functor, arity } of new Set(atoms.map((atom) => domain.predicateOf(atom)))) {
    const atom: Compound = {
      kind: "function",
      functor,
      args: Array.from({ length: arity }, (_, i) => variable(`X${i}`)),
      at: NOWHERE,
    };
    rules.push(rule(atom, call(IN, atom)));
    if (notion === "strong")
      rules.push(rule(atom, call("#hub"), call(LINK, atom)), rule(call("#hub"), atom, call(LINK, atom)));
  }
  return rules;
}

function refuseDefinedInputs(runtime: Runtime, inputs: readonly Value[]): void {
  const { start } = rulesByHead(runtime.emitter.program);
  for (const input of inputs) {
    const atom = runtime.domain.predicateOf(input).literal(runtime.load(input));
    if (atom !== ALWAYS && start[atom + 1] - start[atom] === 1) continue;
    throw inputError(
      "defined-input",
      `${runtime.values.text(input)} is an input, but a program defines it`,
      "a module has no rules or facts for its inputs; remove them",
    );
  }
}
