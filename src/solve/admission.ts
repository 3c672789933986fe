import { advice, option } from "../base/advice.js";
import { diagnostic, type Diagnostic } from "../base/errors.js";
import { Features } from "../base/features/features.js";
import type { LoadedProgram } from "../load/load.js";
import { featuresOf, theoryWarnings } from "../program/features.js";
import { usesOfSettings, type SolveSettings } from "./settings.js";
import type { Summary } from "./summary.js";
import { orderedRules } from "./tasks/details.js";

/** A program that was not loaded from files needs nothing but its rules. */
export type Solvable = Pick<LoadedProgram, "program"> &
  Partial<Pick<LoadedProgram, "incremental" | "grounder" | "features" | "warn">>;

/** Where a query's settings meet the program as it stands. */
export class Admission {
  private theoryAtomsSeen = 0;
  /** The steps of an incremental program mostly repeat it. */
  private last: { asked: SolveSettings; summary: Summary; extent: number; settings: SolveSettings } | undefined;
  private readonly warned = new WeakMap<Summary, Set<string>>();

  constructor(private readonly loaded: Solvable) {}

  /** The settings as the program completes them. Throws if the two do not go together. */
  admit(asked: SolveSettings, summary: Summary): SolveSettings {
    const { last } = this;
    const { program, features: known = Features.NONE } = this.loaded;
    const extent = program.theoryAtoms.length + program.objectives.size + program.leftOut.length;
    if (last?.asked === asked && last.summary === summary && last.extent === extent) return last.settings;
    const preferred = program.semantics.kind === "preferred" ? program.semantics : undefined;
    const { preference = preferred?.order, degrees = preferred?.showsDegrees } = asked;
    const enumMode = asked.enumMode === "auto" ? (program.requestedConsequences ?? "auto") : asked.enumMode;
    const settings: SolveSettings = { ...asked, preference, degrees, enumMode };
    const features = known
      .with(featuresOf(program))
      .with({ solve: true, preference: !!preference, degrees })
      .with(usesOfSettings(settings));
    summary.consequenceMode = enumMode === "brave" || enumMode === "cautious" ? enumMode : undefined;
    const warnings = [...features.cautions(), ...theoryWarnings(program, this.theoryAtomsSeen)];
    if (preference && !this.hasOrderedRules()) warnings.push(idlePreference());
    this.theoryAtomsSeen = program.theoryAtoms.length;
    for (const warning of warnings) this.warn(warning, summary);
    this.last = { asked, summary, extent, settings };
    return settings;
  }

  /** Once for each summary, however many steps meet it. */
  warn(warning: Diagnostic, summary: Summary): void {
    const given = this.warned.get(summary) ?? new Set();
    if (given.has(warning.message)) return;
    this.warned.set(summary, given.add(warning.message));
    this.loaded.warn?.(warning);
  }

  /** A later step may ground one. */
  private hasOrderedRules(): boolean {
    const { program, grounder } = this.loaded;
    const parts = grounder?.runtime.parsed.parts ?? [];
    return (
      orderedRules(program).length > 0 ||
      parts.some(({ rules }) => rules.some(({ head }) => head.kind === "disjunction" && head.ordered))
    );
  }
}

function idlePreference(): Diagnostic {
  const cause = advice`${option("preference")} has no effect, since no rule has ordered disjunction`;
  const hint = "it ranks answer sets by heads such as 'a x b', and not by their costs";
  return diagnostic("warning", "no-effect", cause, hint);
}
