import type { Control } from "../base/control.js";
import { inputError } from "../base/errors.js";
import { nearest } from "../base/spelling.js";
import { refuseLinear } from "../ground/trace/regrounding.js";
import type { Runtime } from "../ground/runtime.js";
import { loadProgram, type LoadedProgram } from "../load/load.js";
import { groundText, refuseIncremental } from "../load/write.js";
import { readValues } from "../syntax/ground-terms.js";
import { TUPLE, type Value } from "../syntax/values.js";
import { View } from "./view.js";

/** The ordinary grounding of a program to analyse. A ground file is read back as text, so that it has rules to cite. */
export function groundingOf(loaded: LoadedProgram, control: Control): Runtime {
  refuseIncremental(loaded, "ground form to work on");
  if (loaded.grounder) return loaded.grounder.runtime;
  const file = { name: "<ground text>", content: groundText(loaded, "text", () => undefined) };
  return loadProgram([file], { dialect: "gringo", warnings: ["none"] }, { control }).grounder!.runtime;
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
