import type { Goal, Stage } from "../join/clause.js";
import { JoinStatement } from "../join/join-statement.js";
import { isDialectNeutral } from "./dialect-neutral.js";
import { LazyConstraint } from "./lazy-constraint.js";
import { sizeIfAtLeast } from "./size.js";

/** A constraint that is left out if it has too many instances. Nothing depends on it, so it runs once. */
export class ConstraintStatement extends JoinStatement {
  /** Set if it was left out. */
  lazy: LazyConstraint | undefined;

  override run(stage: Stage): void {
    const { clause, runtime } = this;
    const { goals } = clause;
    const size = goals.some(cannotWait) ? undefined : sizeIfAtLeast(runtime.laziness!.instances, goals, runtime);
    if (size === undefined || (runtime.reporter.isTentative && !isDialectNeutral(goals, runtime.values)))
      super.run(stage);
    else this.lazy = new LazyConstraint(clause, size, runtime);
  }
}

/** It makes new atoms, or calls a function, which may give other values later. */
function cannotWait(goal: Goal): boolean {
  if (goal.kind === "call") return true;
  return goal.kind === "atom" && (goal.predicate.deferred || goal.predicate.keepsAbsent);
}
