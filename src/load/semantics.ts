/** Partial models and preferences change what a program's answers are. */
import { featuresOf } from "../program/features.js";
import type { ExtensionFlags } from "../syntax/settings.js";
import type { LoadedProgram } from "./loaded.js";
import { withTwins } from "./partial.js";

/** Applies the flags. For partial models, it gives the program whose answer sets stand for them. */
export function withSemantics(loaded: LoadedProgram, flags: ExtensionFlags): LoadedProgram {
  const { program, dialect, grounder, warn } = loaded;
  const { partial } = grounder?.runtime.parsed.flags ?? flags;
  const features = loaded.features.with(featuresOf(program));
  if (!partial) return { ...loaded, features };
  const original = { loaded: { ...loaded, features }, mode: partial };
  return { program: withTwins(program, partial, grounder?.atomNames()), dialect, features, warn, original };
}
