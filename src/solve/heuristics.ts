import type { Backend } from "../backends/backend.js";
import type { Heuristic } from "../program/ground-program.js";
import { translated } from "../translate/completion.js";
import { FALSE } from "../translate/theory.js";

/** Takes `#heuristic` statements as the first phases and order of search, which then goes its own way. */
export function applyHeuristics(heuristics: readonly Heuristic[], literalOf: Int32Array, backend: Backend): void {
  const hints = heuristics.filter(({ condition }) => translated(literalOf, condition) !== FALSE);
  // Later hints win, so the highest priority goes last.
  for (const { atom, modifier, value } of hints.sort((a, b) => a.priority - b.priority)) {
    const sign = modifier === "sign" ? Math.sign(value) : modifier === "false" ? -1 : 1;
    const setsPhase = sign !== 0 && ["sign", "true", "false"].includes(modifier);
    backend.hint?.((sign || 1) * literalOf[atom], setsPhase, modifier === "sign" ? 0 : Math.min(value, 1e6));
  }
}
