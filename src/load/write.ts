/** A loaded program in a ground format. */
import { inputError, type Diagnostic } from "../base/errors.js";
import { writeAspif } from "../formats/aspif-writer.js";
import type { Destination } from "../formats/byte-writer.js";
import { writeSmodels } from "../formats/smodels-writer.js";
import { writeText } from "../formats/text-writer.js";
import type { GroundProgram } from "../program/ground-program.js";
import type { Incremental, LoadedProgram } from "./load.js";

export type GroundFormat = "smodels" | "aspif" | "text";

export function refuseIncremental({ incremental }: LoadedProgram, lacks: string): void {
  if (incremental)
    throw inputError(`an incremental program has no single ${lacks}`, "write it with a fixed number of steps");
}

export function writeGround(loaded: LoadedProgram, format: GroundFormat, destination: Destination): void {
  const { program, grounder, dialect } = loaded;
  if (loaded.incremental) return writeSteps(program, loaded.incremental, format, destination);
  if (format === "text")
    writeText(program, grounder?.atomNames(), dialect === "lparse" ? "lparse" : "gringo", destination);
  else (format === "aspif" ? writeAspif : writeSmodels)(program, destination);
}

/** No step is solved, so all are written. */
function writeSteps(program: GroundProgram, steps: Incremental, format: GroundFormat, destination: Destination): void {
  if (format !== "aspif")
    throw inputError("an incremental program has no single ground form", "write its steps as aspif");
  if (steps.isEndless || !steps.hasStep(0))
    throw inputError("an incremental program has no single ground form", "say how many steps to write: -c imax=10");
  let step = 0;
  writeAspif(program, destination, () => {
    if (!steps.hasStep(++step)) return false;
    steps.groundNextStep();
    return true;
  });
}

export function groundText(loaded: LoadedProgram, format: GroundFormat, warn: (warning: Diagnostic) => void): string {
  const decoder = new TextDecoder();
  let text = "";
  writeGround(loaded, format, {
    write: (bytes) => void (text += decoder.decode(bytes, { stream: true })),
    warn: (message, hint) => warn({ severity: "warning", message, hint }),
  });
  return text;
}
