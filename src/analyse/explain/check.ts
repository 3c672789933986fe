import type { Control } from "../../base/control.js";
import { Interrupted } from "../../base/errors.js";
import type { Runtime } from "../../ground/runtime.js";
import { tagged } from "../provenance/tagging.js";
import { findFlaws } from "./flaws.js";
import { Prover } from "../prover.js";
import { termsIn } from "../subject.js";
import { View } from "../view.js";
import type { Verdict } from "../results.js";

/** `answer` has the shown atoms, as a solver prints them. */
export async function checkAnswer(ordinary: Runtime, answer: string, control: Control): Promise<Verdict> {
  const terms = termsIn(answer, ordinary);
  const names = new Set(terms.map((term) => ordinary.values.text(term)));
  const view = control.interruptibly(() => new View(ordinary.emitter.program));
  const prover = new Prover(view.program, control);
  const holds = (literal: number): boolean => prover.holds(literal);
  if (await prover.allows(view.showing(names))) {
    return { isAnswerSet: true, flaws: [], ...(view.source.objectives.size > 0 && { costs: view.costsIn(holds) }) };
  }
  const verdict: Verdict = { isAnswerSet: false, flaws: [] };
  try {
    const provenance = control.interruptibly(() => tagged(ordinary, terms, control));
    await findFlaws(provenance, terms, control, (flaws) => (verdict.flaws = flaws));
    const given = Array.from(names, (name) => view.literalOf(name));
    if (await prover.allows(given, true)) verdict.missing = view.shownIn(holds).filter((name) => !names.has(name));
  } catch (error) {
    if (!(error instanceof Interrupted)) throw error;
  }
  return verdict;
}
