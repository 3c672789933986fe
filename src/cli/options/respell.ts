import { InputError } from "../../base/errors.js";
import { isWanted } from "../../base/warnings.js";
import { printWarning } from "../output/diagnostics.js";
import { parseArguments, type Arguments, type OptionTable } from "./options.js";

/** As `parseArguments`, and takes clingo's spellings too. Their tables are loaded only if ours do not suffice. */
export async function parseLikeClingo<Table extends OptionTable>(
  args: string[],
  table: Table,
): Promise<Arguments<Table> & { args: string[]; ignored: string[] }> {
  try {
    // Our -r needs no value, so clasp's `-r L,60` would pass for it and a file.
    if (!args.some((word) => word.startsWith("-r"))) return { ...parseArguments(args, table), args, ignored: [] };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  const ours = (await import("../clingo/spellings.js")).respelled(args, table);
  return { ...parseArguments(ours.args, table), ...ours };
}

/** One note for all the options that are accepted only because clingo accepts them. */
export function noteIgnored(ignored: readonly string[], warningWords: readonly string[] = []): void {
  const names = [...new Set(ignored)];
  const message = `${names.join(", ")} ${names.length > 1 ? "have" : "has"} no effect here`;
  if (names.length > 0 && isWanted("no-effect", warningWords))
    printWarning({ severity: "warning", code: "no-effect", message });
}
