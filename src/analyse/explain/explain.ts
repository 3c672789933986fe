import type { Control } from "../../base/control.js";
import { inputError } from "../../base/errors.js";
import { NEVER } from "../../ground/emitter.js";
import { differencesOf } from "../../program/differences.js";
import { ALWAYS, type Literal } from "../../program/ground-program.js";
import { DEFAULT_SETTINGS } from "../../solve/settings.js";
import { Run } from "../../solve/solve.js";
import { NO_VALUE, type Value } from "../../syntax/values/values.js";
import type { Provenance } from "../provenance/provenance.js";
import { modelOf, Prover, truthIn, type Truth } from "../prover.js";
import type { Finding, FoundAnswer } from "../results.js";
import { atomIn, termsIn, type Subject } from "../subject.js";
import { View } from "../view.js";
import { refutation } from "./check.js";
import { Claim, type Given } from "./claim.js";
import { Completions, decidingAtoms } from "./completion.js";
import { minimalConflict } from "./conflict.js";
import { differenceConflict } from "./cycle.js";
import { Setting } from "./derivation.js";
import { explainAtom } from "./explanation.js";

export interface Question extends Partial<Given> {
  atom?: string;
  /** With `answer`: hidden atoms that hold. No other is chosen, if that leaves an answer set. */
  hidden?: string;
  /** With `answer`: what it costs. */
  costs?: readonly number[];
}

interface Chosen {
  about: FoundAnswer;
  /** In the subject's program. */
  holds: Truth;
  /** Texts among which are the values of `&diff`. */
  values: string[];
}

export async function explainProgram(subject: Subject, question: Question, control: Control): Promise<Finding> {
  const { atom, answer } = question;
  const goal = atom === undefined ? undefined : atomIn(atom, subject.runtime, subject.plain);
  const chosen = await (answer === undefined
    ? firstAnswer(subject, goal !== undefined, control)
    : givenAnswer(subject, { ...question, answer }, control));
  if (!chosen) {
    const conflict = differencesOf(subject.program) && (await differenceConflict(subject, control));
    return { kind: "conflict", ...(conflict ?? (await minimalConflict(subject.provenance(), control))) };
  }
  if ("kind" in chosen) return chosen;
  if (goal === undefined) return { kind: "satisfiable", ...chosen.about };
  const provenance = subject.provenance([goal]);
  const setting = new Setting(provenance, await sameModel(subject, chosen, provenance, control), control);
  const own = provenance.atomOf(goal)!;
  const twin = subject.partial && !setting.holds(own) && (await explainAtom(setting, own + provenance.twinOffset));
  return { kind: "derivation", ...chosen.about, ...(await explainAtom(setting, own)), ...(twin && { twin }) };
}

/** The answer set that solving ends with: the first, or an optimal one. */
async function firstAnswer({ program }: Subject, optimises: boolean, control: Control): Promise<Chosen | undefined> {
  let chosen: Chosen | undefined;
  const settings =
    optimises && program.objectives.size > 0
      ? DEFAULT_SETTINGS
      : { ...DEFAULT_SETTINGS, answers: 1, optMode: "ignore" as const };
  await new Run({ program }, settings, control).solve((found) => {
    const [answer, open] = [found.atoms(), found.details().undefined];
    const holds = truthIn(modelOf(program.atomCount, (atom) => found.holds(atom)));
    chosen = { about: { answer, ...(open && { undefined: open }) }, holds, values: answer };
  });
  return chosen;
}

async function givenAnswer(subject: Subject, question: Question & Given, control: Control): Promise<Chosen | Finding> {
  const { runtime } = subject;
  const texts = (terms: Value[]): string[] => [...new Set(terms)].map((term) => runtime.values.text(term));
  const claim = new Claim(subject, question);
  const view = control.interruptibly(() => new View(subject.plain));
  const terms = subject.terms();
  const deciding = decidingAtoms(view.program, (atom) => (terms[atom] ?? NO_VALUE) !== NO_VALUE).filter(
    (atom) => view.shown.get(runtime.values.text(terms[atom])) !== atom,
  );
  const hidden = hiddenAtoms(subject, question.hidden ?? "");
  const exact =
    question.hidden === undefined
      ? []
      : [[...hidden, ...deciding.filter((atom) => !hidden.has(atom)).map((atom) => -atom)]];
  for (const literals of [...exact, [...hidden]]) {
    const completions = new Completions(subject, claim, { literals, costs: question.costs }, control);
    const found = await completions.best();
    if (!found) continue;
    const twins = subject.partial ? deciding.map((atom) => atom + subject.plain.atomCount) : [];
    const isOneOfSeveral = await completions.hasAnother(found, [...deciding, ...twins]);
    const about = {
      answer: texts(termsIn(question.answer, runtime)),
      ...(subject.partial && { undefined: texts(claim.undefined) }),
      ...(isOneOfSeveral && { several: { hidden: texts(deciding.filter(found.holds).map((atom) => terms[atom])) } }),
    };
    return { ...found, about };
  }
  const isNarrowed = hidden.size > 0 || question.costs !== undefined;
  if (isNarrowed && (await new Completions(subject, claim, {}, control).best(0)))
    throw inputError(
      "no-answer-set",
      "the answer sets that show these atoms have other hidden atoms, or other costs",
      "give the shown atoms alone",
    );
  return { kind: "flaws", flaws: (await refutation(subject, claim, control)).flaws };
}

/** Facts have no atoms, and are left out. */
function hiddenAtoms({ runtime, plain }: Subject, text: string): Set<Literal> {
  const literals = termsIn(text, runtime).map((term) => {
    const name = runtime.values.text(term);
    const literal = runtime.domain.predicateOf(atomIn(name, runtime, plain)).literal(runtime.load(term));
    if (literal === NEVER) throw inputError("unknown-name", `no ground rule derives ${name}`, "check its arguments");
    return literal;
  });
  return new Set(literals.filter((literal) => literal !== ALWAYS));
}

/** The same answer set, in the atoms of the provenance. */
async function sameModel(
  subject: Subject,
  chosen: Chosen,
  provenance: Provenance,
  control: Control,
): Promise<Uint8Array> {
  const literals: Literal[] = [];
  // A term that was false in one step and derived in a later one means the later atom.
  for (const [term, atom] of new Map(Array.from(subject.terms(), (term, atom) => [term, atom]))) {
    const same = term === NO_VALUE ? undefined : provenance.atomOf(term);
    if (same === undefined) continue;
    literals.push(chosen.holds(atom) ? same : -same);
    if (subject.partial)
      literals.push((chosen.holds(atom + subject.plain.atomCount) ? 1 : -1) * (same + provenance.twinOffset));
  }
  let { program } = provenance;
  if (differencesOf(program)) {
    ({ program } = control.interruptibly(() => new View(program)));
    const answer = chosen.values.filter((text) => text.startsWith("dl(")).join(" ");
    new Claim(subject, { answer }).fixValues(provenance.program, program);
  }
  const prover = new Prover(program, control);
  if (!(await prover.allows(literals))) throw new Error("the provenance lacks an answer set");
  return modelOf(provenance.program.atomCount, (atom) => prover.holds(atom));
}
