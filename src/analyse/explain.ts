import type { Control } from "../base/control.js";
import { inputError } from "../base/errors.js";
import { nearest } from "../base/spelling.js";
import { atomValues } from "../ground/regrounding.js";
import type { Runtime } from "../ground/runtime.js";
import type { Trace } from "../ground/trace.js";
import { traced } from "../ground/tracing.js";
import type { Literal } from "../program/ground-program.js";
import { DEFAULT_SETTINGS } from "../solve/settings.js";
import { Run } from "../solve/solve.js";
import { NO_VALUE, TUPLE, type Value } from "../syntax/values.js";
import { checkAnswer } from "./check.js";
import { minimalConflict, type Conflict } from "./conflict.js";
import { Setting } from "./derivation.js";
import { explainAtom, type Explanation } from "./explanation.js";
import type { Flaw } from "./flaws.js";
import { modelOf, Prover } from "./prover.js";
import { termsIn } from "./subject.js";
import { View } from "./view.js";

export interface Question {
  atom?: string;
  /** The shown atoms of the answer set that is meant. */
  answer?: string;
}

export type Finding =
  | ({ kind: "derivation"; answer: string[] } & Explanation)
  | ({ kind: "conflict" } & Conflict)
  /** No atom was asked about, and there is no conflict. */
  | { kind: "satisfiable"; answer: string[] }
  /** The given atoms are no answer set. */
  | { kind: "flaws"; flaws: Flaw[] };

interface Chosen {
  answer: string[];
  /** For each atom of the ordinary grounding. */
  model: Uint8Array;
}

export async function explainProgram(ordinary: Runtime, question: Question, control: Control): Promise<Finding> {
  const goal = question.atom === undefined ? undefined : goalOf(question.atom, ordinary);
  const chosen = await (question.answer === undefined
    ? firstAnswer(ordinary, goal !== undefined, control)
    : givenAnswer(ordinary, question.answer, control));
  if (!chosen && question.answer !== undefined)
    return { kind: "flaws", flaws: (await checkAnswer(ordinary, question.answer, control)).flaws };
  if (chosen && goal === undefined) return { kind: "satisfiable", answer: chosen.answer };
  const trace = control.interruptibly(() => traced(ordinary, chosen ? [goal!] : [], control));
  if (!chosen) return { kind: "conflict", ...(await minimalConflict(trace, control)) };
  const setting = new Setting(trace, await tracedModel(ordinary, chosen.model, trace, control), control);
  return { kind: "derivation", answer: chosen.answer, ...explainAtom(setting, trace.atomOf(goal!)!) };
}

function goalOf(text: string, ordinary: Runtime): Value {
  const { values, domain, emitter } = ordinary;
  const [goal, another] = termsIn(text, ordinary);
  if (
    goal === undefined ||
    another !== undefined ||
    !values.isSymbolic(goal) ||
    values.functorOf(goal) >> 1 === TUPLE
  ) {
    throw inputError(`'${text}' is not one atom`, "name one, such as p(1,a)");
  }
  if (domain.existing(values.functorOf(goal), values.arityOf(goal))) return goal;
  const signature = (functor: number, arity: number): string => `${values.nameOf(functor)}/${arity}`;
  const wanted = signature(values.functorOf(goal), values.arityOf(goal));
  const near = nearest(
    wanted,
    domain.predicates.map(({ functor, arity }) => signature(functor, arity)),
  );
  const isShownTerm = new View(emitter.program).shown.has(values.text(goal));
  const hint = isShownTerm
    ? "#show makes this term; ask about an atom of its condition"
    : near
      ? `did you mean ${near}?`
      : "check its name";
  throw inputError(`the program has no predicate ${wanted}`, hint);
}

/** The answer set that solving ends with: the first, or an optimal one. */
async function firstAnswer(
  { emitter: { program } }: Runtime,
  optimises: boolean,
  control: Control,
): Promise<Chosen | undefined> {
  let chosen: Chosen | undefined;
  const settings =
    optimises && program.objectives.size > 0
      ? DEFAULT_SETTINGS
      : { ...DEFAULT_SETTINGS, answers: 1, optMode: "ignore" as const };
  await new Run({ program }, settings, control).solve((answer) => {
    chosen = { answer: answer.atoms(), model: modelOf(program.atomCount, (atom) => answer.holds(atom)) };
  });
  return chosen;
}

async function givenAnswer(ordinary: Runtime, text: string, control: Control): Promise<Chosen | undefined> {
  const names = new Set(termsIn(text, ordinary).map((term) => ordinary.values.text(term)));
  const view = new View(ordinary.emitter.program);
  const prover = new Prover(view.program, control);
  if (!(await prover.allows(view.showing(names)))) return undefined;
  return { answer: [...names], model: modelOf(view.source.atomCount, (atom) => prover.holds(atom)) };
}

/** The same answer set, in the atoms of the traced program. */
async function tracedModel(ordinary: Runtime, model: Uint8Array, trace: Trace, control: Control): Promise<Uint8Array> {
  const literals: Literal[] = [];
  for (const [atom, term] of atomValues(ordinary).entries()) {
    const twin = term === NO_VALUE ? undefined : trace.atomOf(term);
    if (twin !== undefined) literals.push(model[atom] ? twin : -twin);
  }
  const prover = new Prover(trace.program, control);
  if (!(await prover.allows(literals))) throw new Error("the traced program lacks an answer set");
  return modelOf(trace.program.atomCount, (atom) => prover.holds(atom));
}
