import { IntList } from "../base/lists.js";
import type { Target } from "./lowering.js";
import type { WeightedSum } from "./theory.js";

/** A lowered theory, kept whole for writing to a file. */
export class Formula {
  clauseCount = 0;
  readonly sums: WeightedSum[] = [];
  /** Each clause's literals, then a 0. */
  private readonly literals = new IntList();

  /** Where a `Lowering` puts its constraints. DIMACS holds only clauses. */
  target(format: "dimacs" | "opb"): Target {
    const clause = (literals: number[]): void => {
      for (const literal of literals) this.literals.push(literal);
      this.literals.push(0);
      this.clauseCount++;
    };
    return format === "dimacs" ? { clause } : { clause, atLeast: (sum) => void this.sums.push(sum) };
  }

  *clauses(): Generator<Int32Array> {
    const literals = this.literals.view();
    for (let start = 0; start < literals.length;) {
      const end = literals.indexOf(0, start);
      yield literals.subarray(start, end);
      start = end + 1;
    }
  }

  isSatisfiedBy(holds: (literal: number) => boolean): boolean {
    for (const clause of this.clauses()) if (!clause.some(holds)) return false;
    // A sum is rounded only above 2^53, where it has passed every bound.
    return this.sums.every(
      ({ literals, weights, bound }) =>
        literals.reduce((sum, literal, i) => (holds(literal) ? sum + weights[i] : sum), 0) >= bound,
    );
  }
}
