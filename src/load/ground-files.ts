/** Files that need no grounding: smodels, aspif and formulas. */
import type { Control } from "../base/control.js";
import type { Uses } from "../base/features/features.js";
import { readDimacs } from "../formats/formulas/dimacs-reader.js";
import { readOpb } from "../formats/formulas/opb-reader.js";
import { formulaFormat } from "../formats/formulas/recognise.js";
import { AspifReader, looksLikeAspif } from "../formats/read/aspif.js";
import { looksLikeSmodels, readSmodels } from "../formats/read/smodels.js";
import type { Incremental } from "../ground/incremental.js";
import type { Source } from "../syntax/source.js";
import type { GroundForm, LoadedProgram } from "./loaded.js";

export type GroundFile = Pick<LoadedProgram, "program" | "incremental"> & { dialect: GroundForm };

export function groundFormOf({ text }: Source): GroundForm | undefined {
  return looksLikeAspif(text) ? "aspif" : (formulaFormat(text) ?? (looksLikeSmodels(text) ? "smodels" : undefined));
}

export function readGroundFile(source: Source, control: Control, warn: LoadedProgram["warn"]): GroundFile {
  const dialect = groundFormOf(source)!;
  if (dialect === "smodels") return { program: readSmodels(source, control), dialect };
  if (dialect === "opb") return { program: readOpb(source, control, warn), dialect };
  if (dialect !== "aspif") return { program: readDimacs(source, dialect === "wcnf", control, warn), dialect };
  const reader = new AspifReader(source, control);
  const incremental: Incremental = {
    isEndless: false,
    hasStep: (step) => step === 0 || reader.hasMore,
    stopsAt: () => false,
    groundNextStep: () => reader.readStep(),
  };
  return { program: reader.program, dialect, ...(reader.hasMore && { incremental }) };
}

export function usesOfFile({ incremental }: GroundFile, { name }: Source): Uses {
  return { incremental: incremental && { name: `the steps of ${name}` } };
}
