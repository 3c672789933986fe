import type { Control } from "../base/control.js";
import { inputError } from "../base/errors.js";
import type { Features, Uses } from "../base/features/features.js";
import { nearest } from "../base/spelling.js";
import type { Runtime } from "../ground/runtime.js";
import type { LoadedProgram } from "../load/load.js";
import { theoryWarnings } from "../program/features.js";
import type { GroundProgram } from "../program/ground-program.js";
import { DEFAULT_SETTINGS } from "../solve/settings.js";
import { Run } from "../solve/solve.js";
import type { PartialMode } from "../syntax/settings.js";
import { theoryLiterals } from "../syntax/traverse.js";
import { readValues } from "../syntax/values/ground-terms.js";
import { TUPLE, type Value } from "../syntax/values/values.js";
import { Listing } from "./provenance/listing.js";
import type { Provenance } from "./provenance/provenance.js";
import { atomValues, sourceRules, type StepRule } from "./provenance/regrounding.js";
import { tagged } from "./provenance/tagging.js";
import { twinnedProvenance } from "./provenance/twins.js";
import { hasValues, View } from "./view.js";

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

/** A program to analyse, whether it came as source or ground. */
export class Subject {
  /** Its answer sets are meant. With partial models, it has the twins. */
  readonly program: GroundProgram;
  /** The same without twins. */
  readonly plain: GroundProgram;
  /** It has the terms and the predicates. Without a `listing`, it has ground `plain`. */
  readonly runtime: Runtime;
  /** Present if its ground rules are taken as they are, above all if any came ground. */
  readonly listing: Listing | undefined;
  readonly partial: PartialMode | undefined;
  readonly features: Features;

  constructor(
    loaded: LoadedProgram,
    private readonly control: Control,
  ) {
    const plain = loaded.original?.loaded ?? loaded;
    const { grounder, isJoined } = plain;
    const { features } = loaded;
    // These cannot be ground with tags, so they are explained by the rules that they become.
    const isRewritten =
      (features.has("constraintAtoms") || features.has("integers")) &&
      (features.has("check") || features.has("explain"));
    this.listing =
      grounder && !isJoined && !isRewritten ? undefined : control.interruptibly(() => new Listing(plain, control));
    this.runtime = (this.listing ?? grounder!).runtime;
    this.features = features.with(theoriesInText(this.runtime));
    theoryWarnings(plain.program).forEach(loaded.warn);
    [this.program, this.plain] = [loaded.program, plain.program];
    const mode = loaded.original?.mode;
    // A file has no names for the hidden atoms that "fewest" would show, and its other effect is only on costs.
    this.partial = mode === "fewest" && !grounder ? "all" : mode;
  }

  /** For each atom of `plain`, its term; NO_VALUE for an auxiliary one. */
  terms(): Int32Array {
    return this.listing?.termOf.slice() ?? atomValues(this.runtime);
  }

  statements(): StepRule[] {
    return this.listing?.statements() ?? sourceRules(this.runtime);
  }

  /** `seeds` are atoms whose rules are wanted even if nothing derives them. */
  provenance(seeds: readonly Value[] = []): Provenance {
    const { runtime, listing, partial, control } = this;
    const atoms = seeds.filter((seed) => runtime.values.isSymbolic(seed) && runtime.values.functorOf(seed) > 1);
    return control.interruptibly(() => {
      const plain = listing?.provenance(atoms) ?? tagged(runtime, atoms, control);
      return partial ? twinnedProvenance(plain, partial) : plain;
    });
  }
}

/** Grounding again may give instances to statements that had none. */
function theoriesInText({ parsed, reporter }: Runtime): Uses {
  const uses: Uses = {};
  for (const rule of parsed.parts.flatMap(({ rules }) => rules)) {
    const theories = theoryLiterals(rule).map(({ operand }) => (operand ? "diff" : "theory"));
    const isEdge = rule.head.kind === "directive" && rule.head.name === "edge";
    for (const theory of isEdge ? [...theories, "edge" as const] : theories)
      uses[theory] ??= { place: reporter.sources.place(rule.at) };
  }
  return uses;
}

export async function subjectAt(loaded: LoadedProgram, step: number | undefined, control: Control): Promise<Subject> {
  return new Subject(await toStep(loaded, step, control), control);
}

export function termsIn(text: string, runtime: Runtime): Value[] {
  return readValues(text, runtime.parsed.dialect, runtime.values);
}

/** Refuses anything but one atom of a predicate that the program has. */
export function atomIn(text: string, ordinary: Runtime, program = ordinary.emitter.program): Value {
  const { values, domain } = ordinary;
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
  if (hasValues(program) && wanted === "dl/2")
    throw inputError(
      "invalid-atom",
      "no rule derives the values of &diff",
      "ask about an atom that makes a constraint apply",
    );
  const near = nearest(
    wanted,
    domain.predicates.map(({ functor, arity }) => signature(functor, arity)),
  );
  const isShownTerm = new View(program).shown.has(values.text(goal));
  const hint = isShownTerm
    ? "#show makes this term; ask about an atom of its condition"
    : near
      ? `did you mean ${near}?`
      : "check its name";
  throw inputError("unknown-name", `the program has no predicate ${wanted}`, hint);
}
