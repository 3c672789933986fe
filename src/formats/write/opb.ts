import { normalised, type WeightedSum } from "../../translate/theory.js";
import { commentLines, type FormulaFile } from "./dimacs.js";

/** Positive weights on distinct variables. */
export type Terms = Pick<WeightedSum, "literals" | "weights">;

/** Not every solver reads `~x`, so `w ~x` becomes `-w x`, and `w` goes into `constantOf`. */
function termsText({ literals, weights }: Terms): string {
  return literals.map((literal, i) => `${literal > 0 ? "+" : "-"}${weights[i]} x${Math.abs(literal)}`).join(" ");
}

/** By how much the terms exceed their written form. */
export function constantOf({ literals, weights }: Terms): bigint {
  return literals.reduce((sum, literal, i) => (literal < 0 ? sum + BigInt(weights[i]) : sum), 0n);
}

function sumLine(sum: WeightedSum): string {
  return `${termsText(sum)} >= ${BigInt(sum.bound) - constantOf(sum)} ;\n`;
}

function clauseLine(clause: ArrayLike<number>): string {
  const literals = Array.from(clause);
  const sum = { literals, weights: literals.map(() => 1), bound: 1 };
  if (new Set(literals.map(Math.abs)).size === literals.length) return sumLine(sum);
  // A line may name a variable only once. A tautology keeps a line, for the header's count.
  const merged = normalised(literals, sum.weights, 1);
  return merged.bound > 0 ? sumLine(merged) : "+1 x1 >= 0 ;\n";
}

/** The format of the Pseudo-Boolean Competitions. */
export function* opbLines(
  { formula, variableCount, units = [], comments }: FormulaFile,
  objective?: Terms,
): Generator<string> {
  yield `* #variable= ${variableCount} #constraint= ${formula.clauseCount + formula.sums.length + units.length}\n`;
  yield* commentLines("*", comments);
  if (objective?.literals.length) yield `min: ${termsText(objective)} ;\n`;
  for (const clause of formula.clauses()) yield clauseLine(clause);
  for (const sum of formula.sums) yield sumLine(sum);
  for (const unit of units) yield clauseLine([unit]);
}
