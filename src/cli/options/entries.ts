import { parse } from "node:path";
import { inputError } from "../../base/errors.js";
import { isInstalled, TASK_OPTION } from "../../batch/run/outside-solver.js";
import type { Entry } from "../../batch/plan.js";
import { respelled } from "../clingo/spellings.js";
import { commandWords } from "./backend.js";
import { RUN_LIMITS, RUN_OPTIONS, runArguments, sharedFile } from "./batch.js";
import { parseArguments, repeated, type OptionValues } from "./options.js";
import { noteIgnored } from "./respell.js";

export const ENTRY_OPTIONS = {
  encoding: repeated("an encoding to compare", { placeholder: "FILE" }),
  config: repeated("options of wasmodels to compare", { placeholder: "NAME=FLAGS" }),
  solver: repeated("another solver that takes clingo's arguments and prints as it does", {
    placeholder: "NAME=COMMAND",
  }),
};

type Engine = Omit<Entry, "files">;

function namedWords(written: string, option: string, example: string): [string, string[]] {
  const [, name, rest] = /^([^=-][^=]*)=(.*)$/s.exec(written) ?? [];
  const words = rest?.trim() === "" && option === "config" ? [] : commandWords(rest ?? "");
  if (words) return [name, words];
  throw inputError(
    "invalid-option",
    `'${written}' is no value for --${option}`,
    `write --${option} '${example}', with every quote closed`,
  );
}

function configuration(written: string, common: string[]): Engine {
  const [name, words] = namedWords(written, "config", "sat=--backend=cadical");
  const { args: flags, ignored } = respelled(words, { ...RUN_OPTIONS, ...RUN_LIMITS });
  noteIgnored(ignored);
  const shared = flags.find((word) => /^--(time-limit|memory-limit|seed)(=|$)/.test(word));
  if (shared)
    throw inputError("invalid-option", `${shared} must be the same for all entries`, "give it outside --config");
  const [operand] = parseArguments(flags, RUN_OPTIONS).operands;
  if (operand)
    throw inputError(
      "invalid-option",
      `'${operand}' in --config ${name} is no option`,
      "name files with --encoding or --with",
    );
  return { name, command: null, options: runArguments([...common, ...flags], RUN_OPTIONS) };
}

function outsideSolver(written: string, common: string[]): Engine {
  const [name, command] = namedWords(written, "solver", "clingo=clingo --stats");
  if (!isInstalled(command[0])) {
    throw inputError(
      "invalid-option",
      `there is no program ${command[0]} to run for --solver ${name}`,
      "give its path, or put it on the PATH",
    );
  }
  return { name, command, options: common.filter((option) => TASK_OPTION.test(option)) };
}

const firstRepeated = (names: string[]): string | undefined => names.find((name, i) => names.indexOf(name) < i);

/** Every encoding under every configuration and outside solver. `common` has the run options that all share. */
export function entriesOf(options: OptionValues<typeof ENTRY_OPTIONS>, common: string[], files: string[]): Entry[] {
  const engines = [
    ...(options.config.length > 0 ? options.config : ["wasmodels="]).map((written) => configuration(written, common)),
    ...options.solver.map((written) => outsideSolver(written, common)),
  ];
  const paths = options.encoding.map((path) => sharedFile(path, "encoding"));
  const stems = paths.map((path) => parse(path).name);
  const titles = firstRepeated(stems) === undefined ? stems : paths;
  const withEncodings = paths.flatMap((path, i) =>
    engines.map((engine) => {
      const name = engines.length === 1 ? titles[i] : paths.length === 1 ? engine.name : `${titles[i]}/${engine.name}`;
      return { ...engine, name, files: [path, ...files] };
    }),
  );
  const entries = paths.length > 0 ? withEncodings : engines.map((engine) => ({ ...engine, files }));
  const repeatedName = firstRepeated(entries.map(({ name }) => name));
  if (repeatedName)
    throw inputError(
      "invalid-option",
      `two entries are called ${repeatedName}`,
      "give each encoding once, and each entry its own name",
    );
  if (entries.length > 1) return entries;
  throw inputError(
    "invalid-option",
    "there is only one entry, so nothing to compare",
    "add an --encoding, --config or --solver; 'wasmodels batch' runs a single one",
  );
}
