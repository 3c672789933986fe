import manifest from "../../package.json" with { type: "json" };
import { formatDiagnostic } from "../base/diagnostics.js";
import type { Diagnostic } from "../base/errors.js";
import type { Dialect } from "../syntax/settings.js";

/** The program that the command acts as: itself, or clingo for `wasmodels-clingo`. */
export interface Persona {
  /** The first line of the output. */
  solver: string;
  /** What `--version` prints after that line. */
  about: string;
  /** Overrides WASMODELS_DIALECT. */
  dialect?: Dialect;
  /** `#include` looks beside the including file before it looks in the working folder. */
  includesBesideFirst: boolean;
  projectsUnderscores: boolean;
  /** Without --allow-scripts. */
  runsPython: boolean;
  /** Text output ends with UNKNOWN after an input error, as JSON always does. */
  reportsAfterError: boolean;
  /** --mode=clasp prints the models of a formula as --output-style=sat does. */
  printsFormulasAsClasp: boolean;
  /** A JSON report has `Diagnostics` even if there are none. */
  alwaysListsDiagnostics: boolean;
  format(diagnostic: Diagnostic): string;
}

/** That of the running command. */
export const persona: Persona = {
  solver: `wasmodels version ${manifest.version}`,
  about: "",
  includesBesideFirst: true,
  projectsUnderscores: true,
  runsPython: false,
  reportsAfterError: false,
  printsFormulasAsClasp: false,
  alwaysListsDiagnostics: true,
  format: formatDiagnostic,
};
