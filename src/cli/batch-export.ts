/** Writes a program for an outside solver of a comparison. */
import type { Control } from "../base/control.js";
import { InputError, inputError, type Diagnostic } from "../base/errors.js";
import { isFormula, type Exported, type Format } from "../batch/run/outside/command.js";
import { costShift } from "../formats/write/smodels.js";
import { objectivesInOrder } from "../formats/write/writing.js";
import type { LoadedProgram } from "../load/load.js";
import { writeGround } from "../load/write.js";
import type { SolveSettings } from "../solve/settings.js";
import { formulaLines } from "./commands/translate.js";
import { printWarning } from "./options/input.js";

type Write = (bytes: Uint8Array) => void;

const CHUNK = 1 << 16;

/** A solver's result on a formula that has lost something would pass for one on the program. */
function refuseLoss(loss: Diagnostic): never {
  throw new InputError([{ ...loss, severity: "error", code: "unsupported" }]);
}

/** Returns what to add to the formula's cost. */
function writeFormula(loaded: LoadedProgram, format: "dimacs" | "opb", write: Write, control: Control): number[] {
  let [chunk, offsets] = ["", [] as number[]];
  for (const line of formulaLines(loaded, format, control, refuseLoss)) {
    if (line.startsWith("* offset ")) offsets = [Number(line.split(" ")[2])];
    if ((chunk += line).length < CHUNK) continue;
    write(Buffer.from(chunk));
    chunk = "";
  }
  write(Buffer.from(chunk));
  return offsets;
}

export function exportProgram(
  loaded: LoadedProgram,
  { answers, optMode }: SolveSettings,
  format: Format,
  store: Write,
  control: Control,
): Exported {
  if (loaded.incremental) {
    const message = "an incremental program has no single ground form to give to another solver";
    throw inputError("unsupported", message, "write it with a fixed number of steps");
  }
  const { program } = loaded;
  const optimises = program.objectives.size > 0 && optMode !== "ignore";
  const models = answers ?? (optimises ? 0 : (program.requestedAnswers ?? 1));
  const about = { models, optimises, size: { atoms: program.atomCount, rules: program.ruleCount } };
  const write: Write = (bytes) => (control.checkpoint(), store(bytes));
  if (isFormula(format)) return { ...about, offsets: writeFormula(loaded, format, write, control) };
  program.requestedAnswers = format === "smodels" ? models : undefined;
  const warn = (message: string, hint: string): void =>
    printWarning({ severity: "warning", code: "information-lost", message, hint });
  writeGround(loaded, format, { write, warn });
  const shifts = format === "smodels" ? objectivesInOrder(program).map(([, objective]) => costShift(objective)) : [];
  return { ...about, offsets: shifts.reverse().map((shift) => -shift) };
}
