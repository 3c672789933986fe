import { compareLevels } from "../results/costs.js";
import { caseOf, isFailure, seeksOptimum, type Row } from "../results/results.js";
import { groupBy } from "./statistics.js";

export interface Disagreement {
  /** The instance, with its constants. */
  case: string;
  about: "satisfiability" | "optimum" | "count";
  claims: [string, string];
}

/** Negative if `a` is the better. A level whose statement grounds to nothing is missing, so lengths may differ. */
function compareCosts(a: number[], b: number[]): number {
  const [x, y] = a.length === b.length ? [a, b] : [a, b].map((costs) => costs.filter((cost) => cost !== 0));
  return compareLevels(x, y);
}

/** How what `other` has found refutes what `prover` has proved. Even a run that was cut short may refute. */
function conflict(prover: Row, other: Row): [Disagreement["about"], string, string] | undefined {
  if (prover.status === "unsatisfiable" && other.answers > 0) {
    return ["satisfiability", "finds no answer set", "finds one"];
  }
  if (
    prover.status === "optimum" &&
    seeksOptimum(prover) &&
    prover.costs &&
    other.costs &&
    compareCosts(other.costs, prover.costs) < 0
  ) {
    return ["optimum", `proves the optimum ${prover.costs.join(" ")}`, `reaches ${other.costs.join(" ")}`];
  }
  if (prover.count && other.count && prover.count !== other.count) {
    return ["count", `counts ${prover.count} answer set${prover.count === 1 ? "" : "s"}`, `counts ${other.count}`];
  }
  return undefined;
}

function firstConflict(name: string, rows: Row[]): Disagreement[] {
  // Many seeds make many rows, but few different claims.
  const claim = ({ status, answers, costs, count }: Row): string => [status, answers > 0, costs, count].join(";");
  const claims = [...groupBy(rows, claim).values()].map(([first]) => first);
  for (const prover of claims) {
    for (const other of claims) {
      const found = conflict(prover, other);
      if (!found) continue;
      const who = (row: Row): string =>
        prover.entry === other.entry ? `${row.entry} with seed ${row.seed}` : row.entry;
      return [{ case: name, about: found[0], claims: [`${who(prover)} ${found[1]}`, `${who(other)} ${found[2]}`] }];
    }
  }
  return [];
}

/** At most one for each case. */
export function findDisagreements(rows: readonly Row[]): Disagreement[] {
  const trusted = rows.filter((row) => !isFailure(row));
  return [...groupBy(trusted, caseOf)].flatMap(([name, runs]) => firstConflict(name, runs));
}

export function describeDisagreement({ case: name, about, claims }: Disagreement): string {
  return `${name}: ${about}: ${claims.join(", but ")}`;
}
