/** A loaded program in a ground format. */
import { advice, either, option } from "../base/advice.js";
import { inputError, type Diagnostic } from "../base/errors.js";
import { writeAspif } from "../formats/write/aspif.js";
import type { Destination } from "../formats/write/byte-writer.js";
import { collectedText } from "../formats/write/collect.js";
import { writeSmodels } from "../formats/write/smodels.js";
import { writeText } from "../formats/write/text.js";
import type { LoadedProgram } from "./load.js";

export type GroundFormat = "smodels" | "aspif" | "text";

export function writeGround(loaded: LoadedProgram, format: GroundFormat, destination: Destination): void {
  const { program, grounder, dialect } = loaded;
  loaded.features.with({ ground: true, textOutput: format === "text", smodelsOutput: format === "smodels" });
  if (format === "aspif") return writeAspif(program, destination, stepper(loaded));
  if (format === "smodels") return writeSmodels(program, destination);
  writeText(
    program,
    program.semantics.kind === "partial" ? program.semantics.names : grounder?.atomNames(),
    dialect === "lparse" && !grounder?.runtime.values.hasEscapes ? "lparse" : "gringo",
    destination,
  );
}

/** For an incremental program, what grounds its next step, if it has one. No step is solved, so all are written. */
export function stepper({ incremental: steps }: LoadedProgram): (() => boolean) | undefined {
  if (!steps) return undefined;
  if (steps.isEndless || !steps.hasStep(0))
    throw inputError(
      "unsupported",
      "an incremental program has no single ground form",
      either("say how many steps to write with '#const imax = 10.'", advice`with ${option("c", "imax=10")}`),
    );
  let step = 0;
  return () => {
    if (!steps.hasStep(++step)) return false;
    steps.groundNextStep();
    return true;
  };
}

export function groundText(loaded: LoadedProgram, format: GroundFormat, warn: (warning: Diagnostic) => void): string {
  return collectedText((destination) => writeGround(loaded, format, destination), warn);
}
