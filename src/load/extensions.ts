/** Partial models and preferences change what a program's answers are, so each use of it heeds or refuses them. */
import { inputError } from "../base/errors.js";
import type { Grounder } from "../ground/grounder.js";
import type { Incremental } from "../ground/incremental.js";
import type { GroundProgram } from "../program/ground-program.js";
import type { ExtensionFlags } from "../syntax/settings.js";
import type { ParsedProgram } from "../syntax/tree.js";
import { withTwins } from "./partial.js";

interface Loaded<Dialect> {
  program: GroundProgram;
  dialect: Dialect;
  grounder?: Grounder;
  incremental?: Incremental;
}

export function hasExtensions({ flags, constraintAtomAt }: ParsedProgram): boolean {
  return flags.partial !== undefined || flags.preference !== undefined || constraintAtomAt !== undefined;
}

/** Applies the flags. For partial models, it gives the program whose answer sets stand for them. */
export function withExtensions<Dialect extends string>(
  loaded: Loaded<Dialect>,
  options: ExtensionFlags & { growsOnRequest?: boolean },
): Loaded<Dialect> {
  const { program, dialect, grounder, incremental } = loaded;
  const { parsed, reporter } = grounder?.runtime ?? {};
  const { partial, preference, degrees = false } = parsed?.flags ?? options;
  if (preference && !grounder)
    throw inputError(
      "incompatible",
      "--priorities cannot apply to a program that is ground already",
      "give the source program",
    );
  if (degrees && !preference)
    throw inputError("incompatible", "degrees belong to ordered disjunction", "add --priorities");
  program.preferences = preference && { order: preference, showsDegrees: degrees };
  if (!partial) return loaded;
  const refuse = (isUsed: unknown, feature: string, at?: number): void => {
    const place = at === undefined ? undefined : reporter!.sources.place(at);
    if (isUsed)
      throw inputError("incompatible", `--partial is not supported with ${feature}`, "leave one of them out", place);
  };
  refuse(preference, "--priorities");
  refuse(!grounder && dialect !== "smodels" && dialect !== "aspif", "a formula");
  refuse(incremental, "an incremental program", parsed?.incrementalAt);
  refuse(options.growsOnRequest, "a session");
  refuse(program.differences, "&diff or #edge");
  refuse(parsed?.linearAt !== undefined, "constraint variables ($)", parsed?.linearAt);
  refuse(parsed?.constraintAtomAt !== undefined, "constraint atoms", parsed?.constraintAtomAt);
  return { program: withTwins(program, partial, grounder?.atomNames()), dialect };
}

/** `work` completes "cannot be". */
export function refuseOrdered({ preferences }: GroundProgram, work: string): void {
  if (preferences)
    throw inputError(
      "incompatible",
      `ordered disjunction (--priorities) cannot be ${work}`,
      "solve it; --degrees shows how each rule fares",
    );
}

export function refuseOrderedAndPartial(program: GroundProgram, work: string): void {
  refuseOrdered(program, work);
  if (program.twins)
    throw inputError("incompatible", `partial models (--partial) cannot be ${work}`, "leave the option out");
}
