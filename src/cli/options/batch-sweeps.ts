import { InputError, inputError } from "../../base/errors.js";
import { MOST_RUNS, sweptValues, tooManyRuns } from "../../batch/sweep.js";
import { RUN_OPTIONS } from "./batch.js";
import { splitOption, takesNext, type Option, type OptionTable } from "./options.js";

export interface Sweeps {
  /** Without the options that are swept. */
  args: string[];
  /** Every combination of their values, each as `--name=value`. Without any there is one, which is empty. */
  variants: string[][];
  seeds: number[] | undefined;
}

function takes(option: Option<unknown>, name: string, value: string): boolean {
  try {
    option.read([value], name);
    return true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** A list or range is swept if the option does not take it whole, but takes each of its values. */
function valuesOf(option: Option<unknown>, name: string, written: string): string[] | undefined {
  if (!/,|\.\./.test(written) || takes(option, name, written)) return undefined;
  // As in --tune=NAME=1,2.
  const [, prefix = "", list] = /^(\w+=)?(.*)$/s.exec(written)!;
  const values = sweptValues(list).map((value) => prefix + value);
  return values.every((value) => takes(option, name, value)) ? values : undefined;
}

export function splitSweeps(args: readonly string[], table: OptionTable): Sweeps {
  const found: Sweeps = { args: [], variants: [[]], seeds: undefined };
  const swept = new Set<string>();
  const plain = new Set<string>();
  for (let i = 0; i < args.length; i++) {
    if (args[i] === "--") {
      found.args.push(...args.slice(i));
      break;
    }
    const [written, attached] = splitOption(args[i]) ?? [];
    const name = Object.keys(table).find((key) => written === `--${key}` || written === `-${table[key].short}`) ?? "";
    const hasNext = name !== "" && attached === undefined && i + 1 < args.length && takesNext(table[name], args[i + 1]);
    const words = hasNext ? [args[i], args[++i]] : [args[i]];
    const values = name in RUN_OPTIONS && valuesOf(table[name], name, attached ?? words[1] ?? "");
    if (name !== "tune" && (swept.has(name) || (values && plain.has(name))))
      throw inputError("invalid-option", `--${name} is swept, and given again`, "list its values once");
    (values ? swept : plain).add(name);
    if (!values) found.args.push(...words);
    else if (name === "seed") found.seeds = values.map(Number);
    else if (found.variants.length * values.length > MOST_RUNS) throw tooManyRuns();
    else found.variants = found.variants.flatMap((others) => values.map((value) => [...others, `--${name}=${value}`]));
  }
  return found;
}

/** An entry's name with the values that it has of the swept options. */
export const variantName = (name: string, variant: readonly string[]): string =>
  [name, ...variant.map((option) => option.slice(2))].join(" ");
