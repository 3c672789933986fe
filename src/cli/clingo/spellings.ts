/** Rewrites clingo's spellings as ours. */
import { inputError } from "../../base/errors.js";
import { nearest } from "../../base/spelling.js";
import { splitOption, takesNext, withConfusion, type OptionTable } from "../options/options.js";
import { refuseSingleDash } from "../options/single-dash.js";
import { FORMS, REFUSED, SHORT_NAMES, TUNING, WORKING } from "./fates.js";

const TUNING_NAMES = TUNING.map((name) => name.replace("=", ""));
/** All that has a fate. */
export const CLINGO_NAMES = [...new Set([...WORKING, ...TUNING_NAMES, ...Object.keys({ ...REFUSED, ...FORMS })])];

/** An abbreviation means what it does in clingo, if anything. */
function fullName(word: string, table: OptionTable): string | undefined {
  if (Object.hasOwn(table, word) || CLINGO_NAMES.includes(word)) return word;
  for (const names of [CLINGO_NAMES, Object.keys(table)]) {
    const meant = names.filter((name) => name.startsWith(word));
    if (meant.length === 1) return meant[0];
    if (meant.length > 1)
      throw inputError(
        "invalid-option",
        `--${word} is short for several options`,
        `write one of --${meant.sort().join(", --")}`,
      );
  }
  return undefined;
}

function nameOfLetter(letter: string, value: string, table: OptionTable): string | undefined {
  const [name, form] = SHORT_NAMES[letter] ?? [];
  if (name && (!form || form.test(value))) return name;
  return Object.keys(table).find((key) => table[key].short === letter);
}

/** The option's name, and its value if it is attached or the name has `no-` before it. */
function identify(written: string, attached: string | undefined, next: string, table: OptionTable): [string?, string?] {
  if (!written.startsWith("--")) return [nameOfLetter(written[1], attached ?? next, table), attached];
  const word = written.slice(2);
  const name = fullName(word, table);
  if (name) return [name, attached];
  if (word.startsWith("no-") && attached === undefined) return [fullName(word.slice(3), table), "no"];
  const near = nearest(word, [...TUNING_NAMES, ...Object.keys(FORMS)]);
  if (near && !nearest(word, Object.keys(table)))
    throw inputError("invalid-option", `unknown option ${written}`, `did you mean --${near}?`);
  return [];
}

export interface Respelled {
  args: string[];
  /** What only tunes clasp's search, for a note. */
  ignored: string[];
}

/** What is no option of clingo's or of the table is left for the parser to refuse. */
export function respelled(args: readonly string[], table: OptionTable): Respelled {
  const result: Respelled = { args: [], ignored: [] };
  for (let i = 0; i < args.length; i++) {
    if (args[i] === "--") return { ...result, args: [...result.args, ...args.slice(i)] };
    refuseSingleDash(args[i], table);
    const [written, attached] = splitOption(args[i]) ?? [];
    const [name, given] = written ? identify(written, attached, args[i + 1] ?? "", table) : [];
    if (name === undefined) {
      result.args.push(args[i]);
      continue;
    }
    const own = table[name] as OptionTable[string] | undefined;
    const isOff = given === "no" && name.startsWith("parse-");
    if (!own && name in REFUSED && !isOff)
      throw inputError("unsupported", `clingo's --${name} is not supported`, REFUSED[name]);
    if (!own && WORKING.includes(name))
      throw inputError(
        "invalid-option",
        `--${name} does not apply to this command`,
        "it is an option of plain solving; leave it out",
      );
    const needsValue = own ? takesNext(own, args[i + 1]) : name in FORMS || TUNING.includes(`${name}=`);
    const value = given ?? (needsValue ? args[++i] : own?.implicit);
    if (needsValue && value === undefined)
      throw inputError("invalid-option", `${written} needs a value`, own && withConfusion(own.help, own));
    if (!own && !(name in FORMS)) {
      result.ignored.push(`--${name}`);
      continue;
    }
    const [ours, tuning] = FORMS[name]?.(value!.trim()) ?? [[`--${name}=${value}`]];
    if (!own && ours[0] === `--${name}=${value}`)
      throw inputError("invalid-option", `'${value}' is no value for --${name}`, "see clingo's help");
    result.args.push(...ours);
    if (tuning) result.ignored.push(`'${tuning.replace(/^,/, "")}' in --${name}`);
  }
  return result;
}
