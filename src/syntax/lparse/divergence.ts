import { advice, option } from "../../base/advice.js";
import type { Warning } from "../reporter.js";
import type { Dialect } from "../settings.js";

/** A place that gringo would read differently from lparse, if it accepts the text. */
export interface Divergence {
  at: number;
  lparse: string;
  gringo: string;
  /** For a likely mistake: what to say even when lparse's reading is the only one. */
  caution?: Warning;
}

export function divergenceWarning(lparse: string, gringo: string, taken: Dialect): Warning {
  return [
    `the dialects differ here: lparse ${lparse}, gringo ${gringo}`,
    advice`${taken}'s reading is taken; choose one with ${option("dialect", "lparse")} or ${option("dialect", "gringo")}`,
  ];
}

/** Ends the grounding of a tentative reading. */
export class LparseWouldStop extends Error {}
