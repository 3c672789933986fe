/** Compares answer sets by the degrees of their ordered rules (Brewka, Niemelä and Syrjänen 2004). */
import { ALWAYS, type GroundProgram, type Literal } from "../../program/ground-program.js";
import type { Preferred } from "../../program/semantics.js";
import type { Truth } from "../prover.js";

/** Adds an atom that holds in the answer sets that beat the rival, or in those that it beats. */
export function addComparison(
  program: GroundProgram,
  { order, rules }: Preferred,
  rival: Truth,
  outcome: "beats" | "is beaten",
): number {
  const levels: Literal[][] = [];
  for (const { worseThan } of rules) {
    for (const [degree, penalty] of worseThan.entries())
      if (penalty !== ALWAYS) (levels[order === "pareto" ? 0 : degree] ??= []).push(penalty);
  }
  const atLeast = (bound: number, literals: Literal[]): number => {
    program.addWeightRule(
      false,
      [program.newAtom()],
      bound,
      literals,
      literals.map(() => 1),
    );
    return program.atomCount;
  };
  const wins = program.newAtom();
  const keepsUp: Literal[] = [];
  for (const level of levels.filter(Boolean)) {
    // The more of these hold, the better for the winner.
    const favours = level.map((penalty) => (outcome === "beats" ? -penalty : penalty));
    const held = favours.filter(rival);
    keepsUp.push(atLeast(held.length, order === "cardinality" ? favours : held));
    program.addRule(false, [wins], [...keepsUp, atLeast(held.length + 1, favours)]);
  }
  return wins;
}

/** The heads of the ordered rules that fare better in one answer set than in another. */
export function betterRules({ rules }: Preferred, better: Truth, worse: Truth): string[] {
  const gains = (penalty: Literal): boolean => penalty !== ALWAYS && worse(penalty) && !better(penalty);
  return [...new Set(rules.filter(({ worseThan }) => worseThan.some(gains)).map(({ text }) => text()))];
}
