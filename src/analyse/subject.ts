import type { Control } from "../base/control.js";
import { inputError } from "../base/errors.js";
import { nearest } from "../base/spelling.js";
import { refuseLinear } from "./provenance/regrounding.js";
import type { Profile } from "../ground/profile.js";
import type { Runtime } from "../ground/runtime.js";
import { refuseOrderedAndPartial } from "../load/extensions.js";
import { loadProgram, type LoadedProgram, type SourceProgram } from "../load/load.js";
import { groundText, refuseIncremental } from "../load/write.js";
import { DEFAULT_SETTINGS } from "../solve/settings.js";
import { Run } from "../solve/solve.js";
import { readValues } from "../syntax/values/ground-terms.js";
import { TUPLE, type Value } from "../syntax/values/values.js";
import { View } from "./view.js";

/** The program as it stands at a step, if it is incremental: by default the step at which solving stops. */
export async function toStep(
  loaded: LoadedProgram,
  step: number | undefined,
  control: Control,
): Promise<LoadedProgram> {
  const { incremental } = loaded;
  if (!incremental) {
    if (step !== undefined)
      throw inputError("no-such-step", "this program has no steps", "name no step, or add #include <incmode>.");
    return loaded;
  }
  for (let next = 0; next <= (step ?? 0); next++) {
    if (!incremental.hasStep(next)) {
      throw inputError(
        "no-such-step",
        `this program has no step ${step ?? 0}`,
        `it has ${next} in all, and they count from 0`,
      );
    }
    if (next > 0) incremental.groundNextStep();
  }
  if (step === undefined) {
    await new Run(loaded, { ...DEFAULT_SETTINGS, answers: 1, optMode: "ignore" }, control).solve(() => undefined);
  }
  return { ...loaded, incremental: undefined };
}

/** A ground file is read back as text, so that it has rules to cite and atoms to name. */
export function asSource(loaded: LoadedProgram, control: Control, profile?: Profile): SourceProgram {
  const { grounder } = loaded;
  if (grounder) return { ...loaded, grounder };
  const file = { name: "<ground text>", content: groundText(loaded, "text", () => undefined) };
  return asSource(loadProgram([file], { dialect: "gringo", warnings: ["none"] }, { control, profile }), control);
}

/** The ordinary grounding of a program to analyse. */
export function groundingOf(loaded: LoadedProgram, control: Control): Runtime {
  refuseOrderedAndPartial(loaded.program, "analysed");
  refuseIncremental(loaded, "ground form to work on");
  return asSource(loaded, control).grounder.runtime;
}

export async function groundingAt(loaded: LoadedProgram, step: number | undefined, control: Control): Promise<Runtime> {
  return groundingOf(await toStep(loaded, step, control), control);
}

export function termsIn(text: string, runtime: Runtime): Value[] {
  refuseLinear(runtime);
  return readValues(text, runtime.parsed.dialect, runtime.values);
}

/** Refuses anything but one atom of a predicate that the program has. */
export function atomIn(text: string, ordinary: Runtime): Value {
  const { values, domain, emitter } = ordinary;
  const [goal, another] = termsIn(text, ordinary);
  if (
    goal === undefined ||
    another !== undefined ||
    !values.isSymbolic(goal) ||
    values.functorOf(goal) >> 1 === TUPLE
  ) {
    throw inputError("invalid-atom", `'${text}' is not one atom`, "name one, such as p(1,a)");
  }
  if (domain.existing(values.functorOf(goal), values.arityOf(goal))) return goal;
  const signature = (functor: number, arity: number): string => `${values.nameOf(functor)}/${arity}`;
  const wanted = signature(values.functorOf(goal), values.arityOf(goal));
  const { differences } = emitter.program;
  if (differences && wanted === "dl/2")
    throw inputError(
      "invalid-atom",
      "no rule derives the values of &diff",
      "ask about an atom that makes a constraint apply",
    );
  const near = nearest(
    wanted,
    domain.predicates.map(({ functor, arity }) => signature(functor, arity)),
  );
  const isShownTerm = new View(emitter.program, differences).shown.has(values.text(goal));
  const hint = isShownTerm
    ? "#show makes this term; ask about an atom of its condition"
    : near
      ? `did you mean ${near}?`
      : "check its name";
  throw inputError("unknown-name", `the program has no predicate ${wanted}`, hint);
}
