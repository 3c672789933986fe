import { Theory } from "../translate/theory.js";
import type { Assignment, Backend, Scope, Verdict } from "./backend.js";

/** An engine that enumerates by adding a clause against each model. */
export abstract class BlockingBackend implements Backend {
  readonly theory = new Theory();
  protected assignment: Assignment = new Uint8Array(0);

  abstract solve(assumptions: readonly number[], conflictBudget?: number): Promise<Verdict>;
  abstract failedAssumptions(): number[];
  abstract statistics(): Record<string, number>;

  model(): Assignment {
    return this.assignment;
  }

  excludeModel({ variables }: Scope): void {
    this.theory.clause(variables.map((variable) => (this.assignment[variable] === 1 ? -variable : variable)));
  }

  dispose(): void {
    this.theory.drain();
  }
}
