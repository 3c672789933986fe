/** A query's settings meet the program here. */
import { advice, option } from "../base/advice.js";
import { diagnostic, type Diagnostic } from "../base/errors.js";
import { Features } from "../base/features/features.js";
import { featuresOf } from "../program/features.js";
import type { LoadedProgram } from "../load/load.js";
import { usesOfSettings, type SolveSettings } from "./settings.js";
import type { Summary } from "./summary.js";
import { orderedRules } from "./tasks/details.js";

/** A program that was not loaded from files needs nothing but its rules. */
export type Solvable = Pick<LoadedProgram, "program"> &
  Partial<Pick<LoadedProgram, "incremental" | "grounder" | "features" | "warn">>;

/** The settings as the program completes them. Throws if the two do not go together, and warns once for each summary. */
export function admitted(loaded: Solvable, asked: SolveSettings, summary: Summary): SolveSettings {
  const { program, features: known = Features.NONE } = loaded;
  const preferred = program.semantics.kind === "preferred" ? program.semantics : undefined;
  const { preference = preferred?.order, degrees = preferred?.showsDegrees } = asked;
  const enumMode = asked.enumMode === "auto" ? (program.requestedConsequences ?? "auto") : asked.enumMode;
  const settings: SolveSettings = { ...asked, preference, degrees, enumMode };
  const features = known.with({
    ...featuresOf(program),
    ...usesOfSettings(settings),
    solve: true,
    preference: !!preference,
    degrees,
  });
  summary.consequenceMode = enumMode === "brave" || enumMode === "cautious" ? enumMode : undefined;
  const warnings = features.cautions();
  if (preference && !hasOrderedRules(loaded)) warnings.push(idlePreference());
  for (const warning of warnings) warnOnce(loaded, summary, warning);
  return settings;
}

export function warnOnce({ warn }: Solvable, { warned }: Summary, warning: Diagnostic): void {
  if (!warned.has(warning.message)) warn?.(warning);
  warned.add(warning.message);
}

/** A later step may ground one. */
function hasOrderedRules({ program, grounder }: Solvable): boolean {
  const parts = grounder?.runtime.parsed.parts ?? [];
  return (
    orderedRules(program).length > 0 ||
    parts.some(({ rules }) => rules.some(({ head }) => head.kind === "disjunction" && head.ordered))
  );
}

function idlePreference(): Diagnostic {
  const cause = advice`${option("preference")} has no effect, since no rule has ordered disjunction`;
  return diagnostic(
    "warning",
    "no-effect",
    cause,
    "it ranks answer sets by heads such as 'a x b', and not by their costs",
  );
}
