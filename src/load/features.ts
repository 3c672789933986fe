import type { Uses } from "../base/features/features.js";
import type { SourceMap } from "../syntax/source.js";
import type { ParsedProgram } from "../syntax/tree.js";

export function featuresOfText(parsed: ParsedProgram, sources: SourceMap): Uses {
  const at = (position: number | undefined): Uses["diff"] =>
    position !== undefined && { place: sources.place(position) };
  return {
    incremental: parsed.incremental && (at(parsed.incrementalAt) || true),
    integers: at(parsed.linearAt),
    constraintAtoms: at(parsed.constraintAtomAt),
  };
}
