/** The one form in which the command, the library, batches and scripts say what they want of a program. */
import type { Uses } from "../base/features/features.js";
import type { Work } from "../base/features/names.js";
import { LAZINESS, type Laziness } from "../ground/lazy/laziness.js";
import type { Dialect, ExtensionFlags, LparseFlags } from "../syntax/settings.js";

export interface Task extends LparseFlags {
  /** Without it, the whole program is ground, and nothing that it has is refused for the work's sake. */
  work?: Work;
  /** Further features of the work, such as the format that it writes. */
  uses?: Uses;
  dialect?: Dialect | "auto";
  /** Each as `name=value`. */
  constants?: readonly string[];
  /** The values of -W. */
  warnings?: readonly string[];
  /** The names of the predicates whose facts the host adds. */
  predicates?: readonly string[];
  /** External atoms will be given values, so `#external` is evidence for gringo's dialect, where it declares atoms. */
  setsExternals?: boolean;
  /** The program will only be solved, once, with these settings. Its atoms need then not all be ground. */
  solves?: { enumMode: "auto" | "brave" | "cautious" | "domRec"; project: string | undefined; heuristic?: "domain" };
  /** Lets the ground program leave out large constraints. */
  laziness?: Laziness;
  /** Facts stay in the bodies of ground rules. */
  keepsFacts?: boolean;
  /** The program is left unground if its dialect is certain, for an analysis that works on its rules. */
  readsOnly?: boolean;
}

export function usesOfTask(task: Task): Uses {
  const { work, uses, dialect, constants = [], laziness, keepsFacts } = task;
  const { domains, defaultWeight, plainBuiltins, dropQuotes, separateWeights, allSymbols, semantics } = task;
  return {
    ...(work && { [work]: true }),
    ...uses,
    lparse: dialect === "lparse",
    lparseFlags: !!(
      domains ||
      defaultWeight !== undefined ||
      plainBuiltins ||
      dropQuotes ||
      separateWeights ||
      allSymbols
    ),
    conditional: semantics === "conditional",
    constants: constants.length > 0,
    lazyAlways: laziness === LAZINESS.always,
    keepFacts: keepsFacts,
  };
}

/** A program's `#option` lines can set these too. */
export function usesOfFlags({ preference, degrees, partial }: ExtensionFlags): Uses {
  return { preference: !!preference, degrees, partial: !!partial };
}

/** Only the flags, since the parser keeps them and takes any that is set as evidence for lparse's dialect. */
export function flagsOf(task: Task): LparseFlags {
  const { preference, degrees, partial, domains, defaultWeight, plainBuiltins, trueNegation, disjunction } = task;
  const { dropQuotes, separateWeights, allSymbols, semantics } = task;
  return {
    ...{ preference, degrees, partial, domains, defaultWeight, plainBuiltins, trueNegation, disjunction },
    ...{ dropQuotes, separateWeights, allSymbols, semantics },
  };
}
