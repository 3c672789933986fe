import { inputError } from "../base/errors.js";
import type { Source } from "../syntax/source.js";

/** The format, if the text is a Petri net. No logic program begins like one. */
export function netFormatOf(text: string): "pnml" | "pep" | undefined {
  if (/^(?:\s|%.*\n)*PEP\s+[A-Z%]/.test(text.slice(0, 4096))) return "pep";
  return /^\s*</.test(text) && /<(?:[\w.-]+:)?pnml[\s>/]/.test(text) ? "pnml" : undefined;
}

export function refuseNet({ name, text }: Source): void {
  if (netFormatOf(text) === undefined) return;
  const hint = "only the command 'wasmodels mc' checks nets, as in: wasmodels mc FILE --deadlock";
  throw inputError("unsupported", `${name} is a Petri net, not a logic program`, hint);
}
