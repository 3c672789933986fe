/** Diagnostics in the words of this page, which has few of the library's options. */
import type { Diagnostic } from "wasmodels";
import { inWordsOf, UNWORDED } from "../src/api/diagnostics.js";
import type { Naming } from "../src/base/advice.js";
import type { Diagnostic as Unworded } from "../src/base/errors.js";

const control: Naming = ({ flag, value }) => {
  if (flag === "dialect") return value ? `${value} in the Dialect menu` : "the Dialect menu";
  return flag === "minimize-variable" ? "the Minimise field" : undefined;
};

export function forThePage(diagnostic: Diagnostic): Diagnostic {
  const unworded = (diagnostic as { [UNWORDED]?: Unworded })[UNWORDED];
  return unworded ? inWordsOf(control, unworded) : diagnostic;
}
