/** Diagnostics on standard error, and again in a JSON report. */
import { worded } from "../../base/advice.js";
import { endOf } from "../../base/diagnostics.js";
import type { Diagnostic } from "../../base/errors.js";
import { persona } from "../persona.js";
import { clearProgress } from "./progress.js";
import { stderr } from "./stderr.js";

const warnings: Diagnostic[] = [];

export function printWarning(warning: Diagnostic): void {
  warnings.push(warning);
  clearProgress();
  stderr.write(persona.format(warning));
}

/** The member of a JSON report that lists the warnings so far and these errors, in the library's form. */
export function diagnosticsReport(errors: readonly Diagnostic[] = []): { Diagnostics?: object[] } {
  const Diagnostics = [...warnings, ...errors].map(({ severity, code, message, hint, place }) => ({
    severity,
    code,
    message,
    hint: worded(hint),
    place: place && { file: place.file, line: place.line, column: place.column, end: endOf(place) },
  }));
  return Diagnostics.length > 0 || persona.alwaysListsDiagnostics ? { Diagnostics } : {};
}
