/** `wasmodels-clingo`: the solving command acting as clingo. */
import { worded } from "../../base/advice.js";
import type { Code } from "../../base/codes.js";
import { endOf, printable } from "../../base/diagnostics.js";
import { InputError, type Diagnostic, type Place } from "../../base/errors.js";
import { readRequest, type Request } from "../commands/solve.js";
import type { MissingFile } from "../options/input.js";
import { persona } from "../persona.js";

import { EXIT } from "../output/exit-codes.js";
import { clearProgress } from "../output/progress.js";
import { stderr } from "../output/stderr.js";

/** The release whose options and output this command follows. */
const VERSION = "5.8.2";
const BAD_OPTION = 1;
const LONGEST_EXCERPT = 200;

/** Clients know a message by clingo's words for it. The next line has what it is about. */
const HEADLINES: Partial<Record<Code, string>> = {
  "atom-undefined": "atom does not occur in any rule head:",
  "signature-undefined": "no atoms over signature occur in program:",
  "operation-undefined": "operation undefined:",
  "unsafe-variable": "unsafe variables in:",
  "missing-file": "file could not be opened:",
};

/** clingo meets these before it grounds. */
const PARSING_ERRORS: Code[] = ["syntax", "missing-file"];

function rangeOf(place: Place): string {
  const end = endOf(place);
  return `${place.file}:${place.line}:${place.column}-${end.line === place.line ? "" : `${end.line}:`}${end.column}`;
}

/** The user's text that a diagnostic is about, as far as its first line has it. */
function subjectOf(diagnostic: Diagnostic | MissingFile): string {
  if ("path" in diagnostic) return diagnostic.path;
  const { code, place } = diagnostic;
  if (!place?.lineText) return "";
  const rest = place.lineText.slice(place.column - 1, place.column - 1 + LONGEST_EXCERPT);
  if (code === "missing-file") return /"((?:[^"\\]|\\.)*)"/.exec(rest)?.[1] ?? "";
  const end = endOf(place);
  return (end.line === place.line ? rest.slice(0, end.column - place.column) : rest).trim();
}

function format(diagnostic: Diagnostic): string {
  const { severity, code, message, hint, place } = diagnostic;
  const subject = printable(subjectOf(diagnostic));
  const headline = HEADLINES[code];
  const head =
    code === "syntax" ? [`syntax error${subject && `, unexpected ${subject}`}`] : headline ? [headline, subject] : [];
  const text = [...head, message, worded(hint)].filter(Boolean).join("\n  ");
  return `${place ? rangeOf(place) : "<cmd>"}: ${severity === "error" ? "error" : "info"}: ${text}\n\n`;
}

export async function run(args: string[]): Promise<number> {
  Object.assign(persona, {
    solver: `clingo version ${VERSION}`,
    about: `Address model: 64-bit\n\n${persona.solver} stands in for it\nConfiguration: with Python 3, with Lua 5.4\n`,
    dialect: "gringo",
    includesBesideFirst: false,
    projectsUnderscores: false,
    runsPython: true,
    reportsAfterError: true,
    printsFormulasAsClasp: true,
    alwaysListsDiagnostics: false,
    format,
  });
  let request: Request | undefined;
  try {
    request = await readRequest(args);
    return await request();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const { diagnostics } = error;
    clearProgress();
    if (!request) {
      const [{ message, hint = "Try '--help' for usage information" }] = diagnostics;
      stderr.write(`*** ERROR: (clingo): ${message}\n*** Info : (clingo): ${worded(hint)}\n`);
      return BAD_OPTION;
    }
    const unread = diagnostics.some(({ code }) => PARSING_ERRORS.includes(code));
    const ending = unread ? "parsing failed" : "grounding stopped because of errors";
    stderr.write(`${diagnostics.map(format).join("")}*** ERROR: (clingo): ${ending}\n`);
    return EXIT.badInput;
  }
}
