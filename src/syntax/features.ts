import type { Use, Uses } from "../base/features/features.js";
import type { SourceMap } from "./source.js";
import type { ParsedProgram } from "./tree.js";

/** What a program's text uses, for the table of what goes with what. */
export function featuresOfText(parsed: ParsedProgram, sources: SourceMap): Uses {
  const use = (at: number | undefined): Use | false => at !== undefined && { place: sources.place(at) };
  return {
    incremental: use(parsed.incrementalAt),
    integers: use(parsed.integersAt),
    constraintAtoms: use(parsed.constraintAtomAt),
  };
}
