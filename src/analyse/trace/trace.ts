/** A run of the reference solver, in the program's own words. */
import type { Citation } from "../../base/citation.js";
import type { Control } from "../../base/control.js";
import { inputError } from "../../base/errors.js";
import type { LoadedProgram } from "../../load/load.js";

import { ALWAYS, type Literal } from "../../program/ground-program.js";
import { withCommas } from "../../syntax/limits.js";
import { citedProgram, type CitedProgram } from "../cited-program.js";
import type { Origins } from "../origins.js";
import { NOWHERE } from "../provenance/citer.js";
import { atomIn, subjectAt } from "../subject.js";
import { ReferenceSolver, type TransitionRule } from "./transitions.js";

const [MOST_LITERALS, MOST_STEPS] = [10_000, 10_000];

/** A literal on the trail, and the index of the step that put it there. */
export interface Cause {
  literal: string;
  step: number;
}

export interface TraceStep {
  rule: TransitionRule;
  literals: string[];
  /** How many decisions are in force after it. */
  level: number;
  sources: Citation[];
  causes: Cause[];
  /** If it makes the trail inconsistent: an atom, and its negation. Their causes justify them (Pontelli et al. 2009). */
  conflict?: [Cause, Cause];
}

export interface SolverTrace {
  steps: TraceStep[];
  /** The shown atoms of the first answer set. */
  answer: string[] | null;
  /** Present if the program has an objective or preferences, which play no part. */
  ignoresCosts?: true;
}

/** `decide` has the literals to decide first. `origins` has watched the loading. */
export async function traceProgram(
  loaded: LoadedProgram,
  origins: Origins,
  { step, decide = [] }: { step?: number; decide?: readonly string[] },
  control: Control,
): Promise<SolverTrace> {
  const ordinary = citedProgram(await subjectAt(loaded, step, control), origins, control);
  refuseLarge(ordinary);
  return control.interruptibly(() => {
    const subject = ordinary.asWritten();
    refuseLarge(subject);
    const { objectives, semantics } = loaded.program;
    const first = decide.map((text) => literalIn(text, ordinary, subject));
    return {
      ...run(subject, first, control),
      ...((objectives.size > 0 || semantics.kind === "preferred") && { ignoresCosts: true }),
    };
  });
}

function refuseLarge({ program, facts }: CitedProgram): void {
  if (program.literals.length + facts <= MOST_LITERALS) return;
  const message = `trace takes ground programs of up to ${withCommas(MOST_LITERALS)} literals, and this one has more`;
  throw inputError("too-large", message, "try a smaller instance; 'wasmodels inspect' shows which rules are large");
}

function literalIn(text: string, ordinary: CitedProgram, subject: CitedProgram): Literal {
  const name = text.replace(/^\s*not\s+/, "");
  const atom = subject.termOf.indexOf(atomIn(name, ordinary.runtime, ordinary.subject.plain));
  if (atom < 0)
    throw inputError("unknown-name", `no ground rule has ${name}`, "give --decide an atom that a rule can derive");
  return name === text ? atom : -atom;
}

/** Rules are tried, and atoms are decided true, in the order of the source. Auxiliary atoms come last. */
function solverFor(subject: CitedProgram, first: readonly Literal[]): ReferenceSolver {
  const { program, origins } = subject;
  subject.admitHeadCycles();
  const position = (rule: number): number => (origins[rule] === NOWHERE ? Number.MAX_SAFE_INTEGER : origins[rule]);
  const rules = [...origins.keys()].sort((a, b) => position(a) - position(b));
  const atoms = [...new Set(rules.flatMap((rule) => [...program.headOf(rule), ...program.bodyOf(rule)].map(Math.abs)))];
  atoms.sort((a, b) => +subject.isNamed(b) - +subject.isNamed(a));
  return new ReferenceSolver(program, rules, [...first, ...atoms]);
}

function run(subject: CitedProgram, first: readonly Literal[], control: Control): SolverTrace {
  const solver = solverFor(subject, first);
  const steps: TraceStep[] = [];
  const stepOf = new Map<Literal, number>();
  const cause = (literal: Literal): Cause => ({ literal: subject.text(literal), step: stepOf.get(literal)! });
  const citations = Array.from(subject.origins, (_, rule) => subject.cite(rule));
  let level = 0;
  for (const { rule, literals, uses, causes } of solver.run()) {
    control.checkpoint(() => "tracing");
    if (steps.length === MOST_STEPS)
      throw inputError(
        "too-large",
        `the trace has more than ${withCommas(MOST_STEPS)} steps`,
        "try a smaller instance, or --decide",
      );
    level += +(rule === "Decide") - +(rule === "Backtrack");
    for (const literal of literals) stepOf.set(literal, steps.length);
    const clash = Math.abs(literals.find((literal) => solver.trail.has(-literal)) ?? 0);
    steps.push({
      rule,
      literals: literals.map((literal) => subject.text(literal)),
      level,
      sources: [...new Map(uses.map((use) => [citations[use].instance, citations[use]])).values()],
      causes: [...new Set(causes)].map(cause),
      ...(clash > 0 && { conflict: [cause(clash), cause(-clash)] }),
    });
  }
  if (steps.at(-1)?.rule === "Fail") return { steps, answer: null };
  const { program } = subject;
  const holds = (literal: Literal): boolean =>
    literal === ALWAYS || solver.trail.has(Math.abs(literal)) === literal > 0;
  const shown = program.outputName.view().filter((_, i) => holds(program.outputCondition.data[i]));
  return { steps, answer: Array.from(new Set(shown), (name) => program.nameOf(name)) };
}
