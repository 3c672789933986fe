/** What answers show, beyond their true atoms, under partial models and ordered disjunction. */
import { holds, type Assignment } from "../../backends/backend.js";
import type { GroundProgram } from "../../program/ground-program.js";
import type { OrderedRule } from "../../program/semantics.js";
import { translated } from "../../translate/completion.js";
import type { Details } from "../summary.js";

/** Where an answer gets its texts. */
export interface AnswerSource {
  atoms(model: Assignment): string[];
  details?(model: Assignment): Details;
}

export function orderedRules({ semantics }: GroundProgram): readonly OrderedRule[] {
  return semantics.kind === "preferred" ? semantics.rules : [];
}

/** By the text that a twin shows, that of its original, if answers are partial models. */
export function originalsOf({ semantics }: GroundProgram): ReadonlyMap<string, string> | undefined {
  return semantics.kind === "partial" ? semantics.originals : undefined;
}

export function withDetails(
  shown: AnswerSource,
  program: GroundProgram,
  literalOf: Int32Array,
  showsDegrees = false,
): AnswerSource {
  if (!showsDegrees) return withUndefined(shown, program);
  const details = (model: Assignment): Details => ({
    degrees: orderedRules(program).map(({ text, worseThan }) => ({
      rule: text(),
      degree: 1 + worseThan.filter((literal) => holds(model, translated(literalOf, literal))).length,
    })),
  });
  return { atoms: (model) => shown.atoms(model), details };
}

/**
 * An atom is undefined if only its twin is shown. That holds of consequences too, where an atom then has its highest or
 * lowest value in any partial model.
 */
export function withUndefined(shown: AnswerSource, program: GroundProgram): AnswerSource {
  const originals = originalsOf(program);
  if (!originals) return shown;
  return {
    atoms: (model) => shown.atoms(model).filter((text) => !originals.has(text)),
    details: (model) => {
      const texts = new Set(shown.atoms(model));
      return { undefined: [...texts].flatMap((text) => originals.get(text) ?? []).filter((text) => !texts.has(text)) };
    },
  };
}
