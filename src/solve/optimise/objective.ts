import { holds, type Assignment } from "../../backends/backend.js";
import type { GroundProgram } from "../../program/ground-program.js";
import { translated } from "../../translate/completion.js";
import { normalised, total, type Theory, type WeightedSum } from "../../translate/theory.js";

/** One priority's cost: `least`, plus the positive weights of the literals that are true. */
export interface Level {
  literals: number[];
  weights: number[];
  least: number;
}

/** The most important level comes first. */
export function levelsOf(program: GroundProgram, literalOf: Int32Array): Level[] {
  return [...program.objectives]
    .sort(([a], [b]) => b - a)
    .map(([, objective]) => {
      const given = objective.literals.view().map((literal) => translated(literalOf, literal));
      const { literals, weights, bound } = normalised(given, objective.weights.view(), 0);
      return { literals, weights, least: objective.offset - bound };
    });
}

export function costOf({ literals, weights, least }: Level, model: Assignment): number {
  let cost = least;
  for (let i = 0; i < literals.length; i++) if (holds(model, literals[i])) cost += weights[i];
  return cost;
}

export function costsAtMost({ literals, weights, least }: Level, cost: number): WeightedSum {
  return { literals: literals.map((literal) => -literal), weights, bound: total(weights) - (cost - least) };
}

/** Allows only costs that are lexicographically at most `bounds`. Levels beyond those are free. */
export function addCostBound(levels: Level[], bounds: readonly number[], theory: Theory): void {
  const atMost = (level: Level, cost: number): number => {
    const output = theory.newVariable();
    const { literals, weights, bound } = costsAtMost(level, cost);
    theory.sum(output, literals, weights, bound);
    return output;
  };
  const betterEarlier: number[] = [];
  for (const [i, level] of levels.slice(0, bounds.length).entries()) {
    theory.clause([...betterEarlier, atMost(level, bounds[i])]);
    if (i + 1 < bounds.length) betterEarlier.push(atMost(level, bounds[i] - 1));
  }
}
