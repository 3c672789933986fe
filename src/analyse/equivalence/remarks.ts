/** What is said beside a verdict. Each remark is left out rather than let it delay or lose the verdict. */
import { UNLIMITED, type Control } from "../../base/control.js";
import { Interrupted, MemoryError } from "../../base/errors.js";
import type { Runtime } from "../../ground/runtime.js";

import { headSignatures } from "../../syntax/traverse.js";
import { signature } from "../../syntax/tree.js";
import { Prover } from "../prover.js";
import type { Counterexample } from "../results.js";

import type { View } from "../view.js";

/** Of search, a few milliseconds each. */
const MOST_SLICES = 200;

async function ifCheap<T>(view: View, control: Control, ask: (prover: Prover) => Promise<T>): Promise<T | undefined> {
  let slices = 0;
  const bounded: Control = {
    checkpoint: (describe) => control.checkpoint(describe),
    interruptibly: (work) => control.interruptibly(work),
    pause: (describe) =>
      ++slices > MOST_SLICES ? Promise.reject(new Interrupted("time limit")) : control.pause(describe),
  };
  try {
    return await ask(new Prover(view.program, bounded));
  } catch (error) {
    if (error instanceof Interrupted || error instanceof MemoryError) return undefined;
    throw error;
  }
}

/** How an answer set of `view` differs from these shown atoms. None differs in just a part of that. */
export function nearestAnswer(view: View, atoms: string[], control: Control): Promise<Counterexample["nearest"]> {
  const wanted = [...new Set(view.showing(new Set(atoms)))];
  return ifCheap(view, control, async (prover) => {
    let kept = wanted;
    while (!(await prover.allows(kept))) {
      const core = new Set(prover.needed(kept));
      if (core.size === 0) return undefined;
      kept = kept.filter((literal) => !core.has(literal));
    }
    const holds = (literal: number): boolean => prover.holds(literal);
    let shown = view.shownIn(holds);
    kept = wanted.filter(holds);
    for (const literal of wanted.filter((each) => !holds(each))) {
      if (await prover.allows([...kept, literal])) [shown, kept] = [view.shownIn(holds), wanted.filter(holds)];
    }
    return changesBetween(atoms, shown);
  });
}

export function changesBetween(atoms: string[], nearest: string[]): Counterexample["nearest"] {
  const [given, found] = [new Set(atoms), new Set(nearest)];
  return { lacks: atoms.filter((atom) => !found.has(atom)), adds: nearest.filter((atom) => !given.has(atom)) };
}

/** The predicates that a program uses and leaves to an instance to define. */
function missingInputs({ parsed, domain, values }: Runtime): string[] {
  const defined = headSignatures(parsed, UNLIMITED);
  return domain.predicates
    .filter(({ functor, arity, count }) => count === 0 && !defined.has(signature(functor, arity)))
    .map(({ functor, arity }) => `${values.nameOf(functor)}/${arity}`)
    .filter((name) => name[0] !== "#");
}

/** Why the equivalence of two programs says nothing about their rules, if that is so. */
export async function vacuity(
  runtimes: readonly Runtime[],
  views: readonly View[],
  control: Control,
): Promise<string | undefined> {
  const [view] = views;
  const missing = [...new Set(runtimes.flatMap(missingInputs))];
  const cause = missing.length > 0 ? `; nothing defines ${missing.join(", ")}, so an instance may be missing` : "";
  if (views.every(({ source }) => source.ruleCount + source.theoryAtoms.length === 0)) {
    if (view.shown.size === 0) return `both programs ground to nothing that is shown${cause}`;
    if (cause) return `both programs ground to facts alone${cause}`;
  }
  const isSatisfiable = await ifCheap(view, control, (prover) => prover.allows([]));
  return isSatisfiable === false ? `neither program has an answer set${cause}` : undefined;
}
