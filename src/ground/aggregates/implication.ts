/** Support through a condition that may itself be unfounded needs disjunction. */
import { Features } from "../../base/features/features.js";
import { ALWAYS, type Literal } from "../../program/ground-program.js";
import { NEVER, type Emitter } from "../emitter.js";
import type { Runtime } from "../runtime.js";

/** The atoms that such rules add mean nothing once they can be undefined. Only grounding shows that a program has them. */
export function checkConstruct(
  { parsed, reporter, at }: Runtime,
  construct: "nonConvexRecursion" | "openDisjunct",
): void {
  if (parsed.flags.partial) Features.NONE.with({ partial: true, [construct]: { place: reporter.sources.place(at) } });
}

/**
 * Adds rules that derive `failure` when `literal` is false, and also when it is true but has no support yet,
 * provided that `witness` holds. Pre: `failure` holds whenever `witness` does, so that the rules choose nothing.
 */
export function deriveIfUnsupported(emitter: Emitter, failure: number, literal: Literal, witness: number): void {
  emitter.rule([failure], [emitter.not(literal)]);
  if (literal < 0 || emitter.isInput(literal)) return;
  emitter.rule([failure, literal], [emitter.not(-witness)]);
}

/** Literals that together say: if any of the conditions holds, so does `consequent`. */
export function implication(
  emitter: Emitter,
  conditions: readonly Literal[][],
  consequent: Literal,
  recursive: boolean,
  complement: (literal: Literal) => Literal,
): Literal[] {
  if (consequent === ALWAYS) return [];
  return conditions.map((condition) => {
    if (!recursive || condition.length === 0 || consequent === NEVER) {
      return emitter.or([consequent, ...condition.map(complement)]);
    }
    const holds = emitter.program.newAtom();
    emitter.rule([holds], [consequent]);
    for (const literal of condition) deriveIfUnsupported(emitter, holds, literal, holds);
    return holds;
  });
}
