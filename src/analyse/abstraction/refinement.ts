/** The loop of both papers: abstract, solve, and restore what the debugging program blames for a spurious answer. */
import type { Control } from "../../base/control.js";
import { Interrupted } from "../../base/errors.js";
import type { GroundProgram } from "../../program/ground-program.js";
import { hintsFor, type Hint } from "./debugging.js";
import { answersOf, isSatisfiable, realiser, type Detail, type Family, type Level } from "./family.js";
import { shrunk } from "../shrink.js";
import type { Refinement } from "./results.js";

/** So many answers of a level are tried before it is refined. */
const TRIES = 16;
/** Hints that have not led anywhere by then give way to halving. */
const HINTED_ROUNDS = 40;

export interface Refined {
  level: Level;
  refinement: Refinement;
  /** Absent if the level has no answer. */
  concrete?: string[];
}

export async function refine(family: Family, control: Control): Promise<Refined> {
  let hasAnswer: boolean | undefined;
  let restored: Detail[] = [];
  for (let rounds = 1; ; rounds++) {
    await control.pause(() => `refining: round ${rounds}`);
    const level = family.level(restored);
    if (!hasAnswer && !(await isSatisfiable(level.program, control)))
      return coarsened(family, restored, rounds, control);
    hasAnswer ??= await isSatisfiable(family.original, control);
    const tried = hasAnswer ? await tryAnswers(level, family.original, control) : undefined;
    if (tried?.isConcrete)
      return { level, refinement: { rounds, needed: namesOf(restored, family) }, concrete: tried.answer };
    // With no answer set at all, each answer is spurious for the same reason, and to fix one would only add noise.
    const blamed = rounds > HINTED_ROUNDS ? [] : mostBlamed(await hintsFor(family, level, tried?.answer, control));
    const lost = family.details.filter((detail) => level.isLost(detail));
    if (lost.length === 0) throw new Error("an abstraction that has lost nothing has a spurious answer");
    const next = blamed.length > 0 ? blamed.slice(0, hasAnswer ? rounds : Infinity) : lost.slice(lost.length >> 1);
    restored = [...restored, ...next];
  }
}

/** A concrete answer among the level's first few, or else its first. */
async function tryAnswers(
  level: Level,
  original: GroundProgram,
  control: Control,
): Promise<{ answer: string[]; isConcrete: boolean }> {
  const isConcrete = realiser(level, original, control);
  const spurious: string[][] = [];
  for await (const answer of answersOf(level.program, control)) {
    if (await isConcrete(answer)) return { answer, isConcrete: true };
    if (spurious.push(answer) === TRIES) break;
  }
  return { answer: spurious[0], isConcrete: false };
}

function mostBlamed(hints: readonly Hint[]): Detail[] {
  const blame = new Map<Detail, number>();
  for (const { details } of hints)
    for (const detail of details) blame.set(detail, (blame.get(detail) ?? 0) + 1 / details.length);
  return [...blame.keys()].sort((a, b) => blame.get(b)! - blame.get(a)!);
}

function namesOf(details: readonly Detail[], family: Family): string[] {
  const chosen = new Set(details);
  return family.details.filter((detail) => chosen.has(detail)).map((detail) => family.nameOf(detail));
}

/** Hints overshoot, so this gives up again what the conflict does not need. A limit ends it early. */
async function coarsened(family: Family, start: Detail[], rounds: number, control: Control): Promise<Refined> {
  let best = { restored: start, level: family.level(start) };
  try {
    await shrunk(start, async (restored) => {
      const level = family.level(restored);
      if (await isSatisfiable(level.program, control)) return false;
      best = { restored, level };
      return true;
    });
    const { needed, ...more } = await family.cause(best.restored);
    return { level: best.level, refinement: { rounds, needed: namesOf(needed, family), ...more, minimal: true } };
  } catch (error) {
    if (!(error instanceof Interrupted)) throw error;
    return { level: best.level, refinement: { rounds, needed: namesOf(best.restored, family), minimal: false } };
  }
}
