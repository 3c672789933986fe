import type { Control } from "../../base/control.js";
import { inputError } from "../../base/errors.js";
import type { Destination } from "../../formats/write/byte-writer.js";
import { writeJson } from "../../formats/write/json.js";
import { writeReified } from "../../formats/write/reifier.js";
import { stepper, writeGround } from "../../load/write.js";
import { Profile } from "../../ground/profile.js";
import { printable } from "../../base/diagnostics.js";
import { printHelp, type Help } from "../output/help.js";
import { INPUT_OPTIONS, readProgram, type LoadedProgram } from "../options/input.js";
import { LIMIT_OPTIONS, processControl } from "../options/limits.js";
import { choice, flag, integer, parseArguments, wantsHelp, type OptionValues } from "../options/options.js";
import { GROUND_FORMATS, WRITING_OPTIONS } from "../options/output.js";
import { clearProgress } from "../output/progress.js";
import { stderr } from "../output/stderr.js";
import { stdout } from "../output/stdout.js";

const OUTPUT_OPTIONS = {
  output: choice("the format (default smodels for lparse's language, else aspif)", GROUND_FORMATS, undefined, {
    short: "o",
  }),
  ...WRITING_OPTIONS,
  text: flag("the same as --output=text", { short: "t" }),
  outf: choice("2 writes the ground program as JSON", ["0", "2"], "0"),
  models: integer("how many answer sets a smodels file asks for; 0 is all", [0, 2 ** 31 - 1], undefined, {
    short: "n",
  }),
  profile: flag("list the source rules by what they cost, on standard error"),
};

const OPTIONS = { ...OUTPUT_OPTIONS, ...INPUT_OPTIONS, ...LIMIT_OPTIONS };
type Options = OptionValues<typeof OPTIONS>;

const PROFILE_ROWS = 40;
const EXCERPT_WIDTH = 70;

type Format = "smodels" | "aspif" | "text" | "reify" | "json";

function chosenFormat({ output, text, outf, ...options }: Options): Format | undefined {
  if (output !== "reify" && (options["reify-sccs"] || options["reify-steps"]))
    throw inputError(
      "invalid-option",
      "--reify-sccs and --reify-steps have no effect without --output=reify",
      "add it",
    );
  const asked = new Set(
    [output === "intermediate" ? "aspif" : output, text && "text", outf === "2" && "json"].filter(Boolean) as Format[],
  );
  if (asked.size > 1)
    throw inputError("invalid-option", `both ${[...asked].join(" and ")} output are asked for`, "choose one");
  return [...asked][0];
}

interface ProfileRow {
  rules: number;
  atoms: number;
  milliseconds: number;
  place: string;
  text: string;
}

function costliestRules(profile: Profile): { rows: ProfileRow[]; omitted: number } {
  const ranking = profile.ranking();
  const rows = ranking.slice(0, PROFILE_ROWS).map(({ at, ...cost }) => {
    const { file, line, column, lineText = "" } = profile.placeOf(at)!;
    return {
      ...cost,
      place: `${file}:${line}:${column}`,
      text: lineText.slice(column - 1, column - 1 + EXCERPT_WIDTH),
    };
  });
  return { rows, omitted: ranking.length - rows.length };
}

function printProfile(profile: Profile): void {
  const { rows, omitted } = costliestRules(profile);
  const line = (...cells: (string | number)[]): string =>
    `${cells.slice(0, 3).reduce((text, cell) => text + String(cell).padStart(11), "")}  ${cells[3]}\n`;
  const lines = rows.map((row) =>
    line(row.rules, row.atoms, row.milliseconds.toFixed(1), `${row.place}: ${printable(row.text)}`),
  );
  clearProgress();
  stderr.write(line("rules", "atoms", "ms", "source rule") + lines.join(""));
  if (omitted > 0) stderr.write(`and ${omitted} cheaper rules\n`);
}

function write(
  loaded: LoadedProgram,
  format: Format | undefined,
  options: Options,
  profile: Profile | undefined,
  control: Control,
): void {
  const { program, dialect } = loaded;
  const destination: Destination = {
    write: (bytes) => {
      control.checkpoint(() => "writing the ground program");
      stdout.writeBytes(bytes);
    },
    warn: (message, hint) => loaded.warn({ severity: "warning", code: "information-lost", message, hint }),
  };
  if (format === "json") writeJson(program, profile ? { profile: costliestRules(profile).rows } : {}, destination);
  else if (format === "reify")
    writeReified(program, destination, { sccs: options["reify-sccs"], steps: options["reify-steps"] }, stepper(loaded));
  else
    writeGround(loaded, format ?? (dialect === "lparse" || dialect === "smodels" ? "smodels" : "aspif"), destination);
}

export const HELP: Help = {
  usage: "wasmodels ground [FILE...]\n\nWrites the program without variables, for another solver or for reading.",
  groups: { Output: OUTPUT_OPTIONS, Input: INPUT_OPTIONS, Limits: LIMIT_OPTIONS },
  examples: [
    ["wasmodels ground queens.lp | clasp", "in place of lparse or gringo"],
    ["wasmodels ground -t -c n=4 queens.lp", "read the ground rules"],
    ["wasmodels ground --profile --time-limit=10 big.lp >/dev/null", "find the rule that blows up"],
  ],
};

export async function run(args: string[]): Promise<number> {
  if (wantsHelp(args)) return printHelp(HELP).then(() => 0);
  const { options, operands } = parseArguments(args, OPTIONS);
  return groundFiles(operands, options);
}

export async function groundFiles(operands: string[], options: Options): Promise<number> {
  const format = chosenFormat(options);
  const control = processControl(options);
  const profile = new Profile(options.profile);
  let loaded: LoadedProgram;
  try {
    loaded = await readProgram(
      operands,
      { ...options, work: "ground", uses: { jsonOutput: format === "json" } },
      control,
      profile,
    );
  } finally {
    if (options.profile && profile.started) printProfile(profile);
  }
  loaded.program.requestedAnswers = options.models ?? loaded.program.requestedAnswers;
  control.interruptibly(() => write(loaded, format, options, options.profile ? profile : undefined, control));
  return 0;
}
