/** The structure of a program that bears on the cost of solving it. */
import type { Control } from "../../base/control.js";
import { sourceRules } from "../provenance/regrounding.js";
import type { LoadedProgram } from "../../load/load.js";
import { backdoorAtoms } from "../../program/backdoor.js";
import { valueOf, wellFoundedModel, type Values } from "../../program/deduction.js";
import { findLoops } from "../../program/dependencies.js";
import { allTerms, variablesIn } from "../../syntax/traverse.js";
import { citedProgram, type CitedProgram } from "../cited-program.js";
import type { Origins } from "../origins.js";
import { NOWHERE } from "../provenance/citer.js";
import { subjectAt } from "../subject.js";
import { constraintsOf } from "./constraints.js";
import { View } from "../view.js";
import { dependenciesOf } from "./dependencies.js";
import { extraModelsOf } from "./extra-models.js";
import { kernelText } from "./kernel.js";
import { loopsOf } from "./loops.js";
import { oddCyclesOf } from "./odd-cycles.js";
import { MOST_FINDINGS, type Inspection, type RuleSize } from "./results.js";

export const DEFAULT_EXTRA_MODELS = 100;
/** Of statements, and of ground rules and facts, in a program that is taken as written. */
const MOST_AS_WRITTEN = 1000;

export interface Request {
  step?: number;
  kernel?: boolean;
  /** How many to find; 0 is all. */
  extraModels?: number;
}

/** `origins` has watched the loading. */
export async function inspectProgram(
  loaded: LoadedProgram,
  origins: Origins,
  { step, kernel, extraModels }: Request,
  control: Control,
): Promise<Inspection> {
  const ordinary = citedProgram(await subjectAt(loaded, step, control), origins, control);
  ordinary.subject.features.with({ kernel, extraModels: extraModels !== undefined });
  const asWritten = isSmallAndGround(ordinary);
  const inspection = control.interruptibly(() => ({
    ...structureOf(asWritten ? ordinary.asWritten() : ordinary, asWritten, control),
    ...(ordinary.subject.listing && { rules: [] }),
    ...(kernel && { kernel: kernelText(ordinary, control) }),
  }));
  return {
    ...inspection,
    ...(extraModels !== undefined && (await extraModelsOf(ordinary, extraModels || Infinity, control))),
  };
}

/** Grounding would leave little of such a program to look at. */
function isSmallAndGround({ runtime, program, facts, subject }: CitedProgram): boolean {
  if (program.ruleCount + facts > MOST_AS_WRITTEN || runtime.parsed.constraintAtomAt !== undefined) return false;
  if (subject.listing) return true;
  const hasVariables = runtime.parsed.parts.some(({ rules }) =>
    rules.some((rule) => variablesIn(allTerms(rule)).length > 0),
  );
  return !hasVariables && sourceRules(runtime).length <= MOST_AS_WRITTEN;
}

function structureOf(subject: CitedProgram, asWritten: boolean, control: Control): Inspection {
  const { program } = subject;
  const isPlain = program.theoryAtoms.length === 0 && program.semantics.kind === "stable";
  const values = wellFoundedModel(isPlain ? program : new View(program, { withoutTheories: true }).program, control);
  const loops = findLoops(program);
  const wellFounded = { true: subject.facts, false: 0, open: 0 };
  for (let atom = 1; atom <= program.atomCount; atom++) {
    if (subject.isNamed(atom)) wellFounded[values[atom] > 0 ? "true" : values[atom] < 0 ? "false" : "open"]++;
  }
  return {
    asWritten,
    size: { rules: program.ruleCount, literals: program.literals.length },
    rules: sizesOf(subject),
    wellFounded,
    ...violation(subject, values),
    ...constraintsOf(subject, values),
    tight: loops.count === 0,
    loops: loopsOf(subject, loops),
    oddCycles: oddCyclesOf(subject, values),
    backdoor: namedBackdoor(subject),
    dependencies: dependenciesOf(subject, loops, asWritten),
  };
}

function sizesOf(subject: CitedProgram): RuleSize[] {
  const { program, origins } = subject;
  const [, start] = program.arrays();
  const sizes = new Map<number, { first: number; rules: number; literals: number }>();
  for (let first = 0, end = 0; first < program.ruleCount; first = end) {
    while (origins[end] === origins[first]) end++;
    const size = sizes.get(origins[first]) ?? { first, rules: 0, literals: 0 };
    size.rules += end - first;
    size.literals += start[end] - start[first];
    sizes.set(origins[first], size);
  }
  return [...sizes.values()]
    .sort((a, b) => b.literals - a.literals || origins[a.first] - origins[b.first])
    .slice(0, MOST_FINDINGS)
    .map(({ first, ...size }) => ({ ...(origins[first] !== NOWHERE && { rule: subject.citeSource(first) }), ...size }));
}

function violation(subject: CitedProgram, values: Values): Pick<Inspection, "violated"> {
  const { program } = subject;
  const [, start, bodyStart] = program.arrays();
  const holds = (literal: number): boolean => valueOf(values, literal) > 0;
  for (let rule = 0; rule < program.ruleCount; rule++) {
    if (start[rule] === bodyStart[rule] && !program.isChoice(rule) && program.surplus(rule, holds) >= 0)
      return { violated: subject.cite(rule) };
  }
  return {};
}

/** An auxiliary atom gives way to the atoms that define it. */
function namedBackdoor(subject: CitedProgram): string[] {
  const atoms = new Set(backdoorAtoms(subject.program));
  for (const atom of atoms) {
    if (subject.isNamed(atom)) continue;
    for (const rule of subject.rulesFor(atom))
      for (const literal of subject.program.bodyOf(rule)) atoms.add(Math.abs(literal));
  }
  const { values } = subject.runtime;
  const terms = [...atoms].filter((atom) => subject.isNamed(atom)).map((atom) => subject.termOf[atom]);
  return terms.sort((a, b) => values.compare(a, b)).map((term) => values.text(term));
}
