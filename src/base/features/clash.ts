import type { Hint } from "../advice.js";
import type { Feature } from "./names.js";

/** None of the first features goes with any of the second, for this reason, which ends in a remedy if there is a better one than leaving one out. */
export type Clash = [these: Feature[], those: Feature[], reason: Hint];
