import type { Clash } from "./clash.js";

export const ANALYSIS_CLASHES: Clash[] = [];
