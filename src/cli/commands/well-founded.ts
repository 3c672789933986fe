import type { Control } from "../../base/control.js";
import type { LoadedProgram } from "../../load/load.js";
import { valueOf, wellFoundedModel } from "../../program/deduction.js";
import { ALWAYS } from "../../program/ground-program.js";
import { diagnosticsReport } from "../output/diagnostics.js";
import { spaced } from "../output/smodels.js";
import { stdout } from "../output/stdout.js";

/** Prints the shown part of the well-founded model, as `smodels -w` does, and the undefined atoms too. */
export function printWellFounded(loaded: LoadedProgram, asJson: boolean, control: Control): void {
  const { program } = loaded;
  const values = control.interruptibly(() => wellFoundedModel(program, control));
  const shown = new Map<number, number>();
  for (const [i, name] of program.outputName.view().entries()) {
    const condition = program.outputCondition.data[i];
    shown.set(name, Math.max(shown.get(name) ?? -1, condition === ALWAYS ? 1 : valueOf(values, condition)));
  }
  const [True, False, Undefined] = [1, -1, 0].map((wanted) =>
    [...shown].filter(([, value]) => value === wanted).map(([name]) => program.nameOf(name)),
  );
  if (asJson)
    return stdout.write(
      `${JSON.stringify({ WellFounded: { True, False, Undefined }, ...diagnosticsReport() }, undefined, 2)}\n`,
    );
  stdout.write(`Well-founded model:\nPositive part: ${spaced(True)}\nNegative part: ${spaced(False)}\n`);
  stdout.write(`Undefined part: ${spaced(Undefined)}\n`);
}
