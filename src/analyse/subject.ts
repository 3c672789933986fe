import type { Control } from "../base/control.js";
import { inputError } from "../base/errors.js";
import { writeText } from "../formats/text-writer.js";
import type { Runtime } from "../ground/runtime.js";
import { loadProgram, type LoadedProgram } from "../load/load.js";
import { readValues } from "../syntax/ground-terms.js";
import type { Value } from "../syntax/values.js";

/** The ordinary grounding of a program to analyse. A ground file is read back as text, so that it has rules to cite. */
export function groundingOf({ program, grounder, incremental }: LoadedProgram, control: Control): Runtime {
  if (incremental)
    throw inputError("an incremental program cannot be analysed", "write it with a fixed number of steps");
  if (grounder) return grounder.runtime;
  const decoder = new TextDecoder();
  let content = "";
  const write = (bytes: Uint8Array): void => void (content += decoder.decode(bytes, { stream: true }));
  writeText(program, undefined, "gringo", { write, warn: () => undefined });
  return loadProgram([{ name: "<ground text>", content }], { dialect: "gringo", warnings: ["none"] }, { control })
    .grounder!.runtime;
}

export function termsIn(text: string, { parsed, values }: Runtime): Value[] {
  return readValues(text, parsed.dialect, values);
}
