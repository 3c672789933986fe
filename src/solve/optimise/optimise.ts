import { TRUE } from "../../translate/theory.js";
import { LevelSearch, type Optimisation } from "./level-search.js";
import { costOf, costsAtMost } from "./objective.js";

async function optimiseLevels(task: Optimisation): Promise<boolean> {
  const { search, levels } = task;
  const { backend } = search;
  // Cores are sought with the bound switched off: with it they come out large, and a proof takes ten times as long.
  const outlastsBound = (index: number): boolean =>
    task.strategy === "auto" || task.keepsOptima || index < levels.length - 1;
  const guards = levels.map((_, index) => (outlastsBound(index) ? backend.theory.newGuard() : TRUE));
  for (const literals of [guards, ...levels.map((level) => level.literals)]) backend.keep?.(literals);
  for (const { literals } of levels) for (const literal of literals) backend.hint?.(-literal, true, 0);
  let best: number[] | undefined;
  for (const [index, guard] of guards.entries()) {
    const improving = guard === TRUE ? [] : [guard];
    if (task.strategy !== "usc") backend.aim?.(costsAtMost(levels[index], 0), improving);
    if (!best) {
      const verdict = await search.next(improving);
      if (verdict !== "satisfiable") return verdict === "unsatisfiable";
      best = levels.map((level) => costOf(level, backend.model()));
      if (!task.improved(best)) return false;
    }
    best = await new LevelSearch(task, index, guard, best).run();
    if (!best) return false;
  }
  return true;
}

/** Finds ever better answers, a level at a time. Returns whether the search was completed, with or without any. */
export async function optimise(task: Optimisation): Promise<boolean> {
  const { backend } = task.search;
  const completed = await optimiseLevels(task);
  backend.aim?.(undefined, []);
  return completed;
}
