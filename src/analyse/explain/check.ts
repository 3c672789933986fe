import type { Control } from "../../base/control.js";
import { Interrupted } from "../../base/errors.js";
import { Prover } from "../prover.js";
import type { Verdict } from "../results.js";
import type { Subject } from "../subject.js";
import { costsOf, View } from "../view.js";
import { Claim, type Given } from "./claim.js";
import { Completions } from "./completion.js";
import { findFlaws } from "./flaws.js";

/** The verdict stands without the least costs, so choosing the hidden atoms well gets this many conflicts. */
const CHEAPENING = 20_000;

export async function checkAnswer(subject: Subject, given: Given, control: Control): Promise<Verdict> {
  const claim = new Claim(subject, given);
  const found = await new Completions(subject, claim, {}, control).best(CHEAPENING);
  if (!found) return refutation(subject, claim, control);
  if (found.beaten) return { isAnswerSet: false, flaws: [found.beaten] };
  const { program } = subject;
  return { isAnswerSet: true, flaws: [], ...(program.objectives.size > 0 && { costs: costsOf(program, found.holds) }) };
}

/** Pre: no answer set fits the claim. */
export async function refutation(subject: Subject, claim: Claim, control: Control): Promise<Verdict> {
  const verdict: Verdict = { isAnswerSet: false, flaws: [] };
  try {
    const provenance = subject.provenance([...claim.atoms, ...claim.undefined]);
    await findFlaws(provenance, claim, control, (flaws) => (verdict.flaws = flaws));
    // More atoms may make it an answer set, but hardly a preferred one, and would leave open which are undefined.
    if (subject.program.semantics.kind !== "stable") return verdict;
    const view = control.interruptibly(() => new View(subject.program));
    const names = claim.shownBy(view.source);
    claim.fixValues(view.source, view.program);
    const prover = new Prover(view.program, control);
    if (
      await prover.allows(
        Array.from(names, (name) => view.literalOf(name)),
        true,
      )
    )
      verdict.missing = view.shownIn((literal) => prover.holds(literal)).filter((name) => !names.has(name));
  } catch (error) {
    if (!(error instanceof Interrupted)) throw error;
  }
  return verdict;
}
