import { parse } from "node:path";
import { inputError } from "../../base/errors.js";
import { isPerFamily } from "../../batch/families.js";
import type { Entry } from "../../batch/plan.js";
import { findProgram, INPUT_PLACEHOLDER, inputOf, TASK_OPTION } from "../../batch/run/outside/command.js";
import { respelled } from "../clingo/spellings.js";
import { commandWords } from "./backend.js";
import { splitSweeps, variantName } from "./batch-sweeps.js";
import { RUN_LIMITS, RUN_OPTIONS, runArguments, sharedPath } from "./batch.js";
import { INPUT_OPTIONS } from "./input.js";
import { parseArguments, repeated, type OptionValues } from "./options.js";
import { noteIgnored } from "./respell.js";

export const ENTRY_OPTIONS = {
  encoding: repeated("an encoding to compare; {folder} and {family} stand for the instance's", { placeholder: "FILE" }),
  config: repeated("options of wasmodels to compare; a list of values gives an entry for each", {
    placeholder: "NAME=FLAGS",
  }),
  solver: repeated("another solver, called as clingo is, or on {smodels}, {aspif}, {dimacs}, {opb} or {files}", {
    placeholder: "NAME=COMMAND",
  }),
};

type Engine = Omit<Entry, "files">;

/** The run options that all entries share, under one combination of those that are swept. */
export interface Variant {
  swept: string[];
  options: string[];
}

export const nameOfOption = (option: string): string => /^--([^=]*)/.exec(option)![1];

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

/** Variants that come to the same for an engine are one entry. */
function distinctEngines(engines: Engine[]): Engine[] {
  return [...new Map(engines.map((engine) => [engine.name, engine])).values()];
}

function configurations(written: string, common: Variant[]): Engine[] {
  const [name, words] = namedWords(written, "config", "sat=--backend=cadical");
  const table = { ...RUN_OPTIONS, ...RUN_LIMITS };
  const { args, variants, seeds } = splitSweeps(words, table);
  const { args: flags, ignored } = respelled(args, table);
  noteIgnored(ignored);
  const shared = seeds ? "--seed" : flags.find((word) => /^--(time-limit|memory-limit|clock|seed)(=|$)/.test(word));
  if (shared)
    throw inputError("invalid-option", `${shared} must be the same for all entries`, "give it outside --config");
  const { operands, given } = parseArguments([...variants[0], ...flags], RUN_OPTIONS);
  if (operands.length > 0) {
    const message = `'${operands[0]}' in --config ${name} is no option`;
    throw inputError("invalid-option", message, "name files with --encoding or --with");
  }
  const isOverridden = (option: string): boolean =>
    nameOfOption(option) !== "tune" && (given as Set<string>).has(nameOfOption(option));
  const engines = common.flatMap(({ swept, options }) =>
    variants.map((own) => {
      const kept = options.filter((option) => !(swept.includes(option) && isOverridden(option)));
      return {
        name: variantName(name, [...swept.filter((option) => kept.includes(option)), ...own]),
        command: null,
        options: runArguments([...kept, ...own, ...flags], RUN_OPTIONS),
      };
    }),
  );
  return distinctEngines(engines);
}

/** A command with a placeholder for its input gets nothing that it does not ask for, and must still do the same task. */
function checkPlaceholders(name: string, command: string[], options: string[], hasOneFile: boolean): void {
  const refuse = (fault: string, hint: string): never => {
    throw inputError("invalid-option", `--solver ${name} ${fault}`, hint);
  };
  const [input, text] = [inputOf(command), command.join(" ")];
  if (!input) return;
  if (new Set(text.match(INPUT_PLACEHOLDER)).size > 1) refuse("asks for its input in two forms", "keep one of them");
  const redirection = command.indexOf("<");
  if (redirection >= 0 && command.slice(redirection).join(" ") !== `< {${input}}`)
    refuse("has a '<' that no shell will read", `end the command with '< {${input}}'`);
  if (input === "files" && !hasOneFile && (redirection >= 0 || !command.includes("{files}")))
    refuse("has room for one file, but a run has several", "let {files} be an argument of its own");
  const isMet = (option: string): boolean =>
    !TASK_OPTION.test(option) ||
    option === "--models=1" ||
    (nameOfOption(option) === "models" && text.includes("{models}")) ||
    (nameOfOption(option) === "const" && input !== "files");
  const lost = text.includes("{options}") ? undefined : options.find((option) => !isMet(option));
  if (lost) refuse(`would not be given ${lost}`, "add {options} to its command, or {models} for the number of answers");
}

function outsideSolvers(written: string, common: Variant[], constants: string[], hasOneFile: boolean): Engine[] {
  const [name, command] = namedWords(written, "solver", "clingo=clingo --stats");
  if (!findProgram(command[0])) {
    const message = `there is no program ${command[0]} to run for --solver ${name}`;
    throw inputError("missing-file", message, "give its path, or put it on the PATH");
  }
  const isGrounded = (inputOf(command) ?? "files") !== "files";
  const applies = (option: string): boolean =>
    TASK_OPTION.test(option) || (isGrounded && nameOfOption(option) in INPUT_OPTIONS);
  const engines = common.map(({ swept, options }) => {
    checkPlaceholders(name, command, [...options, ...constants.map((each) => `--const=${each}`)], hasOneFile);
    return { name: variantName(name, swept.filter(applies)), command, options: options.filter(applies) };
  });
  return distinctEngines(engines);
}

const firstRepeated = (names: string[]): string | undefined => names.find((name, i) => names.indexOf(name) < i);

/** Every encoding under every configuration and outside solver. */
export function entriesOf(
  options: OptionValues<typeof ENTRY_OPTIONS> & { const: string[] },
  common: Variant[],
  files: string[],
): Entry[] {
  const paths = options.encoding.map((path) => sharedPath(path, "encoding"));
  const engines = [
    ...(options.config.length > 0 ? options.config : ["wasmodels="]).flatMap((each) => configurations(each, common)),
    ...options.solver.flatMap((each) => outsideSolvers(each, common, options.const, paths.length + files.length === 0)),
  ];
  const stems = paths.map((path) => parse(path).name);
  const titles = firstRepeated(stems) === undefined && !stems.some(isPerFamily) ? stems : paths;
  const withEncodings = paths.flatMap((path, i) =>
    engines.map((engine) => {
      const name = engines.length === 1 ? titles[i] : paths.length === 1 ? engine.name : `${titles[i]}/${engine.name}`;
      return { ...engine, name, files: [path, ...files] };
    }),
  );
  const entries = paths.length > 0 ? withEncodings : engines.map((engine) => ({ ...engine, files }));
  const repeatedName = firstRepeated(entries.map(({ name }) => name));
  if (repeatedName) {
    const hint = "give each encoding once, and each entry its own name";
    throw inputError("invalid-option", `two entries are called ${repeatedName}`, hint);
  }
  if (entries.length > 1) return entries;
  throw inputError(
    "invalid-option",
    "there is only one entry, so nothing to compare",
    "add an --encoding, --config or --solver; 'wasmodels batch' runs a single one",
  );
}
