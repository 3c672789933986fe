import { inputError } from "../../base/errors.js";

const ONLY_TUNES = "leave it out: it only tunes smodels's search, and --tune=help lists the switches of ours";

/** The flags of smodels 2.34 that are no options of ours, with what to do instead. */
const SMODELS_FLAGS = new Map([
  ["backjump", ONLY_TUNES],
  ["internal", "'wasmodels ground' writes the program in smodels's format"],
  ["nolookahead", ONLY_TUNES],
  ["restart", ONLY_TUNES],
  ["simple", ONLY_TUNES],
]);

/** smodels writes long names after one dash, where `-seed` would pass for `-s eed`. `-const=1` does define `onst`. */
export function refuseSingleDash(word: string, table: object): void {
  const [, name, rest] = /^-(?!c.*=)(\w[\w-]+)(=.*)?$/s.exec(word) ?? [];
  if (SMODELS_FLAGS.has(name))
    throw inputError("unsupported", `smodels's -${name} is not supported`, SMODELS_FLAGS.get(name));
  if (Object.hasOwn(table, name))
    throw inputError("invalid-option", `-${name} needs two dashes`, `write --${name}${rest ?? ""}`);
}
