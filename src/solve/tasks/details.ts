/** What answers show, beyond their true atoms, under partial models and ordered disjunction. */
import { holds, type Assignment } from "../../backends/backend.js";
import { inputError } from "../../base/errors.js";
import type { GroundProgram } from "../../program/ground-program.js";
import { translated } from "../../translate/completion.js";
import type { SolveSettings } from "../settings.js";
import type { Details } from "../summary.js";

/** Where an answer gets its texts. */
export interface AnswerSource {
  atoms(model: Assignment): string[];
  details?(model: Assignment): Details;
}

export function withDetails(shown: AnswerSource, program: GroundProgram, literalOf: Int32Array): AnswerSource {
  const originals = program.twins?.originals;
  if (originals) return partialModels(shown, originals);
  if (!program.preferences?.showsDegrees) return shown;
  const details = (model: Assignment): Details => ({
    degrees: program.orderedRules.map(({ text, worseThan }) => ({
      rule: text(),
      degree: 1 + worseThan.filter((literal) => holds(model, translated(literalOf, literal))).length,
    })),
  });
  return { atoms: (model) => shown.atoms(model), details };
}

/** An atom is undefined if only its twin is shown. */
function partialModels(shown: AnswerSource, originals: ReadonlyMap<string, string>): AnswerSource {
  return {
    atoms: (model) => shown.atoms(model).filter((text) => !originals.has(text)),
    details: (model) => {
      const texts = new Set(shown.atoms(model));
      return { undefined: [...texts].flatMap((text) => originals.get(text) ?? []).filter((text) => !texts.has(text)) };
    },
  };
}

export function refuseUnsuitable({ twins, preferences }: GroundProgram, { backend, enumMode }: SolveSettings): void {
  if (preferences && backend === "wsat")
    throw inputError(
      "incompatible",
      "--backend=wsat cannot prove that an answer set is preferred",
      "use a complete back end",
    );
  if (enumMode !== "brave" && enumMode !== "cautious") return;
  const option = twins?.originals ? "--partial" : preferences?.showsDegrees && "--degrees";
  if (option)
    throw inputError(
      "incompatible",
      `${option} is not supported with ${enumMode} consequences`,
      "leave one of them out",
    );
}
