/** Compares the preferred answer sets of two programs. Which those are depends on all others, so they are listed. */
import type { Control } from "../../base/control.js";
import { Session } from "../../solve/session.js";
import { DEFAULT_SETTINGS } from "../../solve/settings.js";
import { Summary } from "../../solve/summary.js";
import type { Truth } from "../prover.js";
import { costsOf, type View } from "../view.js";
import { Tally, type Difference, type Terms } from "./tally.js";

export async function comparePreferred(
  views: readonly View[],
  terms: Terms,
  control: Control,
): Promise<Difference | undefined> {
  const inputs = [...views[0].shown.keys()].filter(terms.isInput);
  const sessions = views.map(
    ({ program, source }) => new Session({ program: Object.assign(program, { semantics: source.semantics }) }, control),
  );
  const settings = { ...DEFAULT_SETTINGS, answers: 0 };
  try {
    for (const context of subsetsOf(inputs)) {
      const tallies = new Map<string, Tally>();
      for (const [side, view] of views.entries()) {
        await sessions[side].solve({
          settings,
          summary: new Summary(),
          assumptions: () => inputs.map((input) => (context.has(input) ? 1 : -1) * view.literalOf(input)),
          onAnswer: (answer) => {
            const holds: Truth = (literal) => answer.holds(Math.abs(literal)) === literal > 0;
            const shown = view.shownIn(holds);
            const key = JSON.stringify(shown.toSorted());
            if (!tallies.has(key)) tallies.set(key, new Tally(shown, terms));
            tallies.get(key)!.add(side, answer.atoms(), costsOf(view.source, holds, terms.priorities));
          },
        });
      }
      for (const tally of tallies.values()) if (tally.difference()) return tally.difference();
      await control.pause();
    }
    return undefined;
  } finally {
    for (const session of sessions) session.dispose();
  }
}

/** The smaller come first. */
function* subsetsOf(items: readonly string[]): Generator<Set<string>> {
  function* ofSize(size: number, from: number): Generator<string[]> {
    if (size === 0) yield [];
    for (let i = from; size > 0 && i <= items.length - size; i++)
      for (const rest of ofSize(size - 1, i + 1)) yield [items[i], ...rest];
  }
  for (let size = 0; size <= items.length; size++) for (const subset of ofSize(size, 0)) yield new Set(subset);
}
