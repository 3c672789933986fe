import type { Control } from "../../base/control.js";
import { atomValues } from "../provenance/regrounding.js";
import type { Runtime } from "../../ground/runtime.js";
import type { Provenance } from "../provenance/provenance.js";
import { tagged } from "../provenance/tagging.js";
import { ZERO, type Differences } from "../../program/differences.js";
import { ALWAYS, type Literal } from "../../program/ground-program.js";
import { DEFAULT_SETTINGS } from "../../solve/settings.js";
import { Run } from "../../solve/solve.js";
import { NO_VALUE } from "../../syntax/values/values.js";
import { checkAnswer } from "./check.js";
import { minimalConflict } from "./conflict.js";
import { differenceConflict } from "./cycle.js";
import { Setting } from "./derivation.js";
import { explainAtom } from "./explanation.js";
import { modelOf, Prover } from "../prover.js";
import { atomIn, termsIn } from "../subject.js";
import { View } from "../view.js";
import type { Finding } from "../results.js";

export interface Question {
  atom?: string;
  /** The shown atoms of the answer set that is meant. */
  answer?: string;
}

interface Chosen {
  answer: string[];
  /** For each atom of the ordinary grounding. */
  model: Uint8Array;
}

export async function explainProgram(ordinary: Runtime, question: Question, control: Control): Promise<Finding> {
  const goal = question.atom === undefined ? undefined : atomIn(question.atom, ordinary);
  const chosen = await (question.answer === undefined
    ? firstAnswer(ordinary, goal !== undefined, control)
    : givenAnswer(ordinary, question.answer, control));
  if (!chosen && question.answer !== undefined)
    return { kind: "flaws", flaws: (await checkAnswer(ordinary, question.answer, control)).flaws };
  if (chosen && goal === undefined) return { kind: "satisfiable", answer: chosen.answer };
  const { differences } = ordinary.emitter.program;
  const conflict = !chosen && differences && (await differenceConflict(ordinary, control));
  if (conflict) return { kind: "conflict", ...conflict };
  const provenance = control.interruptibly(() => tagged(ordinary, chosen ? [goal!] : [], control));
  if (!chosen) return { kind: "conflict", ...(await minimalConflict(provenance, control)) };
  const setting = new Setting(provenance, await taggedModel(ordinary, chosen.model, provenance, control), control);
  return { kind: "derivation", answer: chosen.answer, ...(await explainAtom(setting, provenance.atomOf(goal!)!)) };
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
  const answer = [...names];
  const { program } = ordinary.emitter;
  const differences = program.differences && takeValues(names, program.differences);
  const view = control.interruptibly(() => new View(program, differences));
  const prover = new Prover(view.program, control);
  if (!(await prover.allows(view.showing(names)))) return undefined;
  return { answer, model: modelOf(view.source.atomCount, (atom) => prover.holds(atom)) };
}

/** Removes each `dl(NAME,VALUE)` from the names, and gives the constraints with those values fixed. */
function takeValues(names: Set<string>, differences: Differences): Differences {
  const fixed = differences.withEdges(differences.edges);
  for (const name of names) {
    const [, variable, value] = /^dl\((.*),(-?\d+)\)$/s.exec(name) ?? [];
    const node = differences.variables.get(variable);
    if (node === undefined || Math.abs(Number(value)) > differences.span) continue;
    fixed.add({ literal: ALWAYS, from: ZERO, to: node, weight: Number(value), at: -1 });
    fixed.add({ literal: ALWAYS, from: node, to: ZERO, weight: -Number(value), at: -1 });
    names.delete(name);
  }
  return fixed;
}

/** The same answer set, in the atoms of the tagged program. */
async function taggedModel(
  ordinary: Runtime,
  model: Uint8Array,
  provenance: Provenance,
  control: Control,
): Promise<Uint8Array> {
  const literals: Literal[] = [];
  // A term that was false in one step and derived in a later one means the later atom.
  for (const [term, atom] of new Map(Array.from(atomValues(ordinary), (term, atom) => [term, atom]))) {
    const twin = term === NO_VALUE ? undefined : provenance.atomOf(term);
    if (twin !== undefined) literals.push(model[atom] ? twin : -twin);
  }
  const prover = new Prover(provenance.program, control);
  if (!(await prover.allows(literals))) throw new Error("the tagged program lacks an answer set");
  return modelOf(provenance.program.atomCount, (atom) => prover.holds(atom));
}
