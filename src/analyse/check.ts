import type { Control } from "../base/control.js";
import { Interrupted } from "../base/errors.js";
import type { Runtime } from "../ground/runtime.js";
import { traced } from "../ground/tracing.js";
import { findFlaws, type Flaw } from "./flaws.js";
import { Prover } from "./prover.js";
import { termsIn } from "./subject.js";
import { View } from "./view.js";

export interface Verdict {
  /** Whether some answer set shows just these atoms. It need not be an optimal one. */
  isAnswerSet: boolean;
  /** If so, and the program has objectives: the costs of such an answer set, the most important first. */
  costs?: number[];
  /** If not: what is wrong. It is empty only if time ran out. */
  flaws: Flaw[];
  /** If not, but some answer set shows these atoms and more: the further ones. */
  missing?: string[];
}

/** `answer` has the shown atoms, as a solver prints them. */
export async function checkAnswer(ordinary: Runtime, answer: string, control: Control): Promise<Verdict> {
  const terms = termsIn(answer, ordinary);
  const names = new Set(terms.map((term) => ordinary.values.text(term)));
  const view = new View(ordinary.emitter.program);
  const prover = new Prover(view.program, control);
  const holds = (literal: number): boolean => prover.holds(literal);
  if (await prover.allows(view.showing(names))) {
    return { isAnswerSet: true, flaws: [], ...(view.source.objectives.size > 0 && { costs: view.costsIn(holds) }) };
  }
  const verdict: Verdict = { isAnswerSet: false, flaws: [] };
  try {
    const trace = control.interruptibly(() => traced(ordinary, terms, control));
    await findFlaws(trace, terms, control, (flaws) => (verdict.flaws = flaws));
    const given = Array.from(names, (name) => view.literalOf(name));
    if (await prover.allows(given, true)) verdict.missing = view.shownIn(holds).filter((name) => !names.has(name));
  } catch (error) {
    if (!(error instanceof Interrupted)) throw error;
  }
  return verdict;
}
