/**
 * Grounds a program together with every context over some atoms. Choices select one: `#in(a)` adds the fact `a`, and
 * the atoms with `#link(a)` all derive each other. Contexts of this form tell apart any programs that are not strongly
 * equivalent (Lifschitz, Pearce and Valverde 2001; Woltran 2004).
 */
import type { Control } from "../../base/control.js";
import { inputError, type InputError } from "../../base/errors.js";
import { inputAtoms, rulesByHead } from "../../program/dependencies.js";
import { ALWAYS, GroundProgram } from "../../program/ground-program.js";
import { readValues } from "../../syntax/values/ground-terms.js";
import { headAtoms } from "../../syntax/traverse.js";
import type { Compound, Rule, Term } from "../../syntax/tree.js";
import type { Value } from "../../syntax/values/values.js";
import { atomLiteral, choiceRule, normalRule } from "../../ground/trees.js";
import { effort, reground, sourceRules, TooLarge } from "../provenance/regrounding.js";
import type { Runtime } from "../../ground/runtime.js";
import { NEVER } from "../../ground/emitter.js";
import { atomNames, isShown } from "../../ground/outputs.js";
import { copyTheoryAtoms } from "../../program/theory-atoms.js";
import { NOWHERE } from "../provenance/citer.js";
import type { Notion } from "../results.js";
import type { Subject } from "../subject.js";

/** A program without twins, and the names of its atoms. */
export interface Named {
  program: GroundProgram;
  /** It has the predicates. */
  runtime: Runtime;
  names(): (string | undefined)[];
}

export const [IN, LINK] = ["#in", "#link"];
const [LEAST_BUDGET, BUDGET_FACTOR] = [20_000_000, 20];

export function opened(subject: Subject, alphabet: readonly string[], notion: Notion, control: Control): Named {
  if (subject.listing) return withInputs(subject, alphabet);
  const runtime = regroundWith(subject.runtime, alphabet, notion, control);
  return { program: runtime.emitter.program, runtime, names: () => atomNames(runtime) };
}

/** A program that came ground can take facts for the atoms that it leaves undefined. */
function withInputs({ runtime, plain }: Subject, alphabet: readonly string[]): Named {
  const { domain, values } = runtime;
  const program = Object.assign(new GroundProgram(), { atomCount: plain.atomCount, objectives: plain.objectives });
  program.appendRules(plain, 0, (atom) => atom);
  copyTheoryAtoms(plain, program);
  const names = atomNames(runtime);
  const texts = Array.from(plain.outputName.view(), (name) => plain.nameOf(name));
  texts.forEach((_, i) => program.addOutput(i, plain.outputCondition.data[i]));
  program.nameOf = (name) => texts[name];
  const newAtom = (name: string): number => ((names[program.newAtom()] = name), program.atomCount);
  for (const term of readValues(alphabet.join(" "), "gringo", values)) {
    const [predicate, name] = [domain.predicateOf(term), values.text(term)];
    let atom = predicate.literal(runtime.load(term));
    if (atom === NEVER && isShown(predicate, runtime)) program.addOutput(texts.push(name) - 1, program.atomCount + 1);
    if (atom === NEVER) atom = newAtom(name);
    else if (atom === ALWAYS || plain.hasRule(atom)) throw definedInput(name);
    const mark = newAtom(`${IN}(${name})`);
    program.addRule(true, [mark], []);
    program.addRule(false, [atom], [mark]);
  }
  return { program, runtime, names: () => names };
}

function regroundWith(ordinary: Runtime, alphabet: readonly string[], notion: Notion, control: Control): Runtime {
  const { values, parsed, domain } = ordinary;
  const showsAll = notion !== "modular";
  if (showsAll && inputAtoms(ordinary.emitter.program).size > 0) {
    throw inputError(
      "unsupported",
      `${notion} equivalence cannot tell what a context does to a true or free #external`,
      "use a fact or a choice, or ask for modular equivalence",
    );
  }
  const atoms = readValues(alphabet.join(" "), parsed.dialect, values);
  const isWithheld = ({ functor, args }: Compound): boolean => domain.predicate(functor, args.length).withheld;
  const own = sourceRules(ordinary).filter(({ head }) =>
    head.kind === "directive"
      ? ["minimize", "cost", "edge", ...(showsAll ? [] : ["show"])].includes(head.name)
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
      { rules, showsAll, prepare, mayReorder: true, budget: LEAST_BUDGET + BUDGET_FACTOR * effort(ordinary) },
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
    throw definedInput(runtime.values.text(input));
  }
}

function definedInput(name: string): InputError {
  const hint = "a module has no rules or facts for its inputs; remove them";
  return inputError("defined-input", `${name} is an input, but a program defines it`, hint);
}
