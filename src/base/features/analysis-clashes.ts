import type { Clash } from "./clash.js";

export const ANALYSIS_CLASHES: Clash[] = [
  [
    ["integers"],
    ["check", "inspect", "trace", "abstract"],
    "their values are no atoms of the program as it is written; use atoms for their values, or &diff",
  ],
  [["constraintAtoms"], ["trace", "abstract"], "it is defined on ordinary rules; give it those that 'wasmodels ground -t' writes"],
[["incremental"], ["equiv", "abstract"], "each step is another program; write it with a fixed number of steps"],
  [["diff", "edge"], ["trace", "abstract"], "it is defined on rules alone; state these constraints with rules"],
  [
    ["theory"],
    ["equiv", "abstract"],
    "nothing says what they mean, so nothing says what would preserve it; state them with rules",
  ],
];
