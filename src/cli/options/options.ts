import parse from "yargs-parser";
import { inputError } from "../../base/errors.js";
import { nearest } from "../../base/spelling.js";
import { refuseSingleDash } from "./single-dash.js";

export interface Option<T> {
  help: string;
  /** A one-letter name. */
  short?: string;
  /** What the value is called in the help. */
  placeholder?: string;
  /** The value of the bare option, whose own value must then be attached: `--stats`, `--stats=2`. */
  implicit?: string;
  /** One of `words` may also follow as the next argument. */
  detachable?: boolean;
  /** The values to choose from, for the shell to complete. */
  words?: readonly string[];
  /** Left out of the help, unless that is `--help=2`. */
  hidden?: boolean;
  /** It is known only so that it can be refused, and is in no help. */
  refused?: boolean;
  /** Added to the hint when the value is missing or wrong, if another program means something else by the option. */
  confusion?: string;
  /** `given` has a text for each occurrence; `name` is for messages. */
  read(given: string[], name: string): T;
}

/** Options by their long names. */
export type OptionTable = Record<string, Option<unknown>>;
export type OptionValues<Table extends OptionTable> = { [Name in keyof Table]: ReturnType<Table[Name]["read"]> };
type Extras = Omit<Option<unknown>, "help" | "read">;

export function withConfusion(hint: string, { confusion }: Extras): string {
  return confusion ? `${hint}; ${confusion}` : hint;
}

/** An option whose last occurrence counts. `convert` gives undefined for a text that is not `expected`. */
export function single<T, Default>(
  help: string,
  expected: string,
  convert: (text: string) => T | undefined,
  fallback: Default,
  extras: Extras = {},
): Option<T | Default> {
  const read = (given: string[], name: string): T | Default => {
    if (given.length === 0) return fallback;
    const text = given[given.length - 1];
    const value = convert(text);
    if (value === undefined)
      throw inputError(
        "invalid-option",
        `'${text}' is no value for --${name}`,
        withConfusion(`give ${expected}`, extras),
      );
    return value;
  };
  return { help, read, ...extras };
}

const TRUTH = new Map([
  ...["true", "yes", "on", "1"].map((word) => [word, true] as const),
  ...["false", "no", "off", "0"].map((word) => [word, false] as const),
]);

/** `--name` or `--no-name`; undefined when neither is given. */
export function toggle(help: string, extras: Extras = {}): Option<boolean | undefined> {
  return single(help, "yes or no", (text) => TRUTH.get(text.toLowerCase()), undefined, { implicit: "true", ...extras });
}

export function flag(help: string, extras: Extras = {}): Option<boolean> {
  const option = toggle(help, extras);
  return { ...option, read: (given, name) => option.read(given, name) ?? false };
}

export function choice<const Word extends string, const Default extends Word | undefined>(
  help: string,
  words: readonly Word[],
  fallback: Default,
  extras: Extras = {},
): Option<Word | Default> {
  const convert = (text: string): Word | undefined =>
    words.find((word) => word.toLowerCase() === text.trim().toLowerCase());
  return single(help, `one of ${words.join(", ")}`, convert, fallback, {
    placeholder: words.join("|"),
    words,
    ...extras,
  });
}

export function integer<Default extends number | undefined>(
  help: string,
  [least, most]: [number, number],
  fallback: Default,
  extras: Extras = {},
): Option<number | Default> {
  const convert = (text: string): number | undefined =>
    /^\s*-?\d+$/.test(text) && Number(text) >= least && Number(text) <= most ? Number(text) : undefined;
  const range = most >= Number.MAX_SAFE_INTEGER ? `of at least ${least}` : `from ${least} to ${most}`;
  return single(help, `a whole number ${range}`, convert, fallback, { placeholder: "N", ...extras });
}

export function text(help: string, extras: Extras = {}): Option<string | undefined> {
  return single(help, "a text", (value) => value, undefined, extras);
}

/** An option that may be given many times. */
export function repeated(help: string, extras: Extras = {}): Option<string[]> {
  return { help, read: (given) => given, ...extras };
}

export function hidden<Table extends OptionTable>(table: Table): Table {
  return Object.fromEntries(
    Object.entries(table).map(([name, option]) => [name, { ...option, hidden: true }]),
  ) as Table;
}

function unknownOption(written: string, table: OptionTable): Error {
  const word = written.replace(/^-+/, "");
  const names = Object.keys(table);
  const near = word.length > 1 && (nearest(word, names) ?? names.find((name) => name.startsWith(word)));
  return inputError(
    "invalid-option",
    `unknown option ${written}`,
    near ? `did you mean --${near}?` : "--help lists the options",
  );
}

/** An option as it is written, and its attached value. Some clients pass `-n 0` as one word. */
export function splitOption(word: string): [written: string, attached: string | undefined] | undefined {
  const match = /^(--[^=]+)(?:=(.*))?$/s.exec(word) ?? /^(-[^-])(?:=| +)?(.+)?$/s.exec(word);
  return match ? [match[1], match[2]] : undefined;
}

/** Whether the argument after a bare option is its value. */
export function takesNext({ implicit, detachable, words }: Option<unknown>, next: string): boolean {
  return implicit === undefined || (detachable === true && words!.includes(next));
}

/** Spells each option as `--name=value`. Attached values (`-dnone`, `-V0`) and optional ones are beyond yargs. */
function spelledOut(args: readonly string[], table: OptionTable): string[] {
  const options: string[] = [];
  const operands: string[] = [];
  for (let i = 0; i < args.length; i++) {
    if (args[i] === "--") return [...options, "--", ...operands, ...args.slice(i + 1)];
    refuseSingleDash(args[i], table);
    const match = splitOption(args[i]);
    if (!match) {
      operands.push(args[i]);
      continue;
    }
    const [written, attached] = match;
    const name = Object.keys(table).find((key) => written === `--${key}` || written === `-${table[key].short}`);
    const negated = written.startsWith("--no-") && attached === undefined ? written.slice(5) : "";
    if (name === undefined && table[negated]?.implicit === "true") options.push(`--${negated}=false`);
    else if (name === undefined) throw unknownOption(written.startsWith("--") ? written : args[i], table);
    else {
      const value = attached ?? (takesNext(table[name], args[i + 1]) ? args[++i] : table[name].implicit);
      if (value === undefined)
        throw inputError("invalid-option", `${written} needs a value`, withConfusion(table[name].help, table[name]));
      // The parser strips a pair of quotes, which must not be the user's own.
      options.push(`--${name}="${value}"`);
    }
  }
  return [...options, "--", ...operands];
}

export interface Arguments<Table extends OptionTable> {
  options: OptionValues<Table>;
  /** The options that the user wrote. */
  given: Set<keyof Table>;
  operands: string[];
}

/** Uses yargs's parser alone, since all of yargs would double the start-up time. */
export function parseArguments<Table extends OptionTable>(args: readonly string[], table: Table): Arguments<Table> {
  const parsed = parse(spelledOut(args, table), {
    string: Object.keys(table),
    configuration: { "camel-case-expansion": false, "dot-notation": false, "parse-positional-numbers": false },
  });
  const values = Object.entries(table).map(([name, option]) => [name, option.read([parsed[name] ?? []].flat(), name)]);
  return {
    options: Object.fromEntries(values) as OptionValues<Table>,
    given: new Set(Object.keys(table).filter((name) => name in parsed)),
    operands: parsed._.map(String),
  };
}

export function wantsHelp(args: readonly string[]): boolean {
  return args.includes("--help") || args.includes("-h");
}
