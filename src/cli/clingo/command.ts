/** `wasmodels-clingo`: the solving command with clingo's habits. */
import { worded } from "../../base/advice.js";
import { printable } from "../../base/diagnostics.js";
import { InputError, type Diagnostic, type Place } from "../../base/errors.js";
import { readRequest, type Request } from "../commands/solve.js";
import { habits } from "../habits.js";
import { EXIT } from "../output/exit-codes.js";
import { clearProgress } from "../output/progress.js";
import { stderr } from "../output/stderr.js";

/** The release whose options and output this command follows. */
const VERSION = "5.8.2";
const BAD_OPTION = 1;
const LONGEST_EXCERPT = 200;

/** Clients know a message by clingo's words for it. The next line has what it is about. */
const HEADLINES: [ours: RegExp, theirs: string][] = [
  [/is used, but no rule or fact defines it/, "atom does not occur in any rule head:"],
  [/is shown, but no rule or fact defines it/, "no atoms over signature occur in program:"],
  [/\bundefined\b|is not an integer/, "operation undefined:"],
  [/^nothing gives/, "unsafe variables in:"],
  [/^there is no file/, "file could not be opened:"],
];
const SYNTAX_ERROR = /^syntax error|^a full stop is missing|^the file ends inside/;

/** The word at the place, with its arguments if it has any. */
function textAt({ column, lineText = "" }: Place): string {
  const rest = lineText.slice(column - 1, column - 1 + LONGEST_EXCERPT);
  let end = /^-?#?[\w']+|^\S?/.exec(rest)![0].length;
  for (let depth = 0; end < rest.length && (depth > 0 || rest[end] === "("); end++) {
    depth += +(rest[end] === "(") - +(rest[end] === ")");
  }
  return printable(rest.slice(0, end));
}

function format({ severity, message, hint, place }: Diagnostic): string {
  const text = place ? textAt(place) : "";
  const where = place ? `${place.file}:${place.line}:${place.column}-${place.column + (text.length || 1)}` : "<cmd>";
  const headline = HEADLINES.find(([ours]) => ours.test(message))?.[1];
  const plain = SYNTAX_ERROR.test(message)
    ? `syntax error, ${message.replace(/^syntax error at/, "unexpected")}`
    : message;
  const lines = headline
    ? [headline, /^there is no file (.*?)( to include)?$/.exec(message)?.[1] ?? text, message]
    : [plain];
  return `${where}: ${severity === "error" ? "error" : "info"}: ${[...lines, worded(hint)].filter(Boolean).join("\n  ")}\n\n`;
}

export async function run(args: string[]): Promise<number> {
  Object.assign(habits, {
    solver: `clingo version ${VERSION}`,
    about: `Address model: 64-bit\n\n${habits.solver} stands in for it\nConfiguration: with Python 3, with Lua 5.4\n`,
    dialect: "gringo",
    includesBesideFirst: false,
    projectsUnderscores: false,
    runsPython: true,
    reportsAfterError: true,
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
    const unread = diagnostics.some(({ message }) => SYNTAX_ERROR.test(message) || /^there is no file/.test(message));
    const ending = unread ? "parsing failed" : "grounding stopped because of errors";
    stderr.write(`${diagnostics.map(format).join("")}*** ERROR: (clingo): ${ending}\n`);
    return EXIT.badInput;
  }
}
