/** A loaded program in a ground format. */
import { inputError, type Diagnostic } from "../base/errors.js";
import { writeAspif } from "../formats/aspif-writer.js";
import type { Destination } from "../formats/byte-writer.js";
import { writeSmodels } from "../formats/smodels-writer.js";
import { writeText } from "../formats/text-writer.js";
import type { LoadedProgram } from "./load.js";

export type GroundFormat = "smodels" | "aspif" | "text";

export function refuseIncremental({ incremental }: LoadedProgram, lacks: string): void {
  if (incremental)
    throw inputError(`an incremental program has no single ${lacks}`, "write it with a fixed number of steps");
}

export function writeGround(loaded: LoadedProgram, format: GroundFormat, destination: Destination): void {
  const { program, grounder, dialect } = loaded;
  refuseIncremental(loaded, "ground form");
  if (format === "text")
    writeText(program, grounder?.atomNames(), dialect === "lparse" ? "lparse" : "gringo", destination);
  else (format === "aspif" ? writeAspif : writeSmodels)(program, destination);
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
