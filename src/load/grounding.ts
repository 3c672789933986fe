/** How much of a program its task needs ground, and in what form. */
import type { Control } from "../base/control.js";
import type { Feature } from "../base/features/names.js";
import { isSafe } from "../ground/grounder.js";
import { incrementalSteps } from "../ground/incremental.js";
import { KeptFacts } from "../ground/kept-facts.js";
import { inlineTotals } from "../ground/totals/inline.js";
import { showTotals } from "../ground/totals/show.js";
import { checkJoinedCosts, type JoinedProgram } from "./join.js";
import type { SourceProgram } from "./loaded.js";
import type { Task } from "./task.js";

/** These work on every ground constraint. */
const NEED_CONSTRAINTS: Feature[] = ["partial", "keepFacts"];
/** These may use any atom, so totals keep theirs. */
const NEED_ATOMS: Feature[] = [...NEED_CONSTRAINTS, "preference", "constraintAtoms", "joined"];

export function groundFor(
  task: Task,
  loaded: SourceProgram,
  joined: readonly JoinedProgram[],
  control: Control,
): SourceProgram {
  const { grounder, features } = loaded;
  const { runtime } = grounder;
  const hasAny = (some: Feature[]): boolean => some.some((feature) => features.has(feature));
  if (task.keepsFacts) runtime.keptFacts = new KeptFacts(runtime);
  if (!hasAny(NEED_CONSTRAINTS)) runtime.laziness = task.laziness;
  if (features.has("main")) return loaded;
  if (features.has("incremental")) return { ...loaded, incremental: incrementalSteps(grounder) };
  const { parsed } = runtime;
  if (task.readsOnly && joined.length === 0 && !runtime.reporter.isTentative && isSafe(parsed, control)) return loaded;
  const { solves } = task;
  // The domain heuristic may steer by any atom.
  runtime.onlySolved = solves !== undefined && !solves.heuristic && !hasAny(NEED_ATOMS);
  const reasonsAboutShown = solves?.enumMode !== "auto" || solves.project !== undefined;
  const totals = runtime.onlySolved ? inlineTotals(runtime, reasonsAboutShown) : [];
  grounder.ground([["base"]], () => joined.forEach((each) => each.addTo(grounder)));
  showTotals(totals, runtime);
  if (joined.length > 0) checkJoinedCosts(loaded.program);
  return loaded;
}
