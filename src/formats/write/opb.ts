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

const writtenBound = (sum: WeightedSum): bigint => BigInt(sum.bound) - constantOf(sum);

function sumLine(sum: WeightedSum): string {
  return `${termsText(sum)} >= ${writtenBound(sum)} ;\n`;
}

function clauseSum(clause: ArrayLike<number>): WeightedSum {
  const literals = Array.from(clause);
  const sum = { literals, weights: literals.map(() => 1), bound: 1 };
  if (new Set(literals.map(Math.abs)).size === literals.length) return sum;
  // A line may name a variable only once. A tautology keeps a line, for the header's count.
  const merged = normalised(literals, sum.weights, 1);
  return merged.bound > 0 ? merged : { literals: [1], weights: [1], bound: 0 };
}

/** The sum of the absolute values of the numbers in a line. */
function magnitude({ weights }: Terms, bound = 0n): bigint {
  return weights.reduce((sum, weight) => sum + BigInt(weight), bound < 0 ? -bound : bound);
}

/** The header's `intsize`: the bits of the greatest magnitude of a line. */
function integerSize({ formula }: FormulaFile, objective?: Terms): number {
  // That of a unit is at most 2.
  let greatest = 2n;
  const meet = (candidate: bigint): void => void (greatest = candidate > greatest ? candidate : greatest);
  const meetSum = (sum: WeightedSum): void => meet(magnitude(sum, writtenBound(sum)));
  if (objective) meet(magnitude(objective));
  formula.sums.forEach(meetSum);
  for (const clause of formula.clauses()) if (2 * clause.length > greatest) meetSum(clauseSum(clause));
  return greatest.toString(2).length;
}

/**
 * The format of the Pseudo-Boolean Competitions. clasp refuses the header's two fields of 2024 unless a `*` makes them a
 * comment, and solvers that require them may refuse that `*`, which `isStrict` leaves out.
 */
export function* opbLines(file: FormulaFile, objective?: Terms, isStrict = false): Generator<string> {
  const { formula, variableCount, units = [], comments } = file;
  const count = formula.clauseCount + formula.sums.length + units.length;
  yield `* #variable= ${variableCount} #constraint= ${count} ${isStrict ? "" : "* "}#equal= 0 intsize= ${integerSize(file, objective)}\n`;
  yield* commentLines("*", comments);
  if (objective?.literals.length) yield `min: ${termsText(objective)} ;\n`;
  for (const clause of formula.clauses()) yield sumLine(clauseSum(clause));
  for (const sum of formula.sums) yield sumLine(sum);
  for (const unit of units) yield sumLine(clauseSum([unit]));
}
