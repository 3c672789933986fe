import { TRUE } from "../../translate/theory.js";
import { SoftLiterals } from "./core-guided.js";
import { costOf, costsAtMost, type Level } from "./objective.js";
import type { Search } from "../search.js";
import type { SolveSettings } from "../settings.js";

const FIRST_TURN_CONFLICTS = 1000;
const FETCH_CONFLICTS = 50;
const ENDLESS_TURN = 2 ** 40;
const TURN_GROWTH = 1.5;
/** What a call costs beyond its conflicts, so that a run of easy calls also ends a turn. */
const CONFLICTS_PER_CALL = 10;

export interface Optimisation {
  search: Search;
  levels: Level[];
  strategy: SolveSettings["optStrategy"];
  /** Whether the theory must be left with exactly the optimal answer sets. */
  keepsOptima: boolean;
  /** Rises as search goes on. */
  lowerBound: number[];
  /** Called while the back end holds a better answer than any before. Returns whether to go on. */
  improved(costs: number[]): boolean;
}

/** Minimises one level, when those before it are fixed at their optima. */
class LevelSearch {
  /** The back end gave up, or no more answers are wanted. */
  stopped = false;
  private readonly level: Level;
  private readonly softs: SoftLiterals;
  private boundedBelow = Infinity;

  constructor(
    private readonly task: Optimisation,
    private readonly index: number,
    /** Under this assumption, only better answers are left. */
    private readonly guard: number,
    public best: number[],
  ) {
    this.level = task.levels[index];
    this.softs = new SoftLiterals(this.level, task.search.backend);
  }

  private get cost(): number {
    return this.best[this.index];
  }

  private get improving(): number[] {
    return this.guard === TRUE ? [] : [this.guard];
  }

  private get isOpen(): boolean {
    return !this.stopped && this.task.lowerBound[this.index] < this.cost;
  }

  async run(): Promise<void> {
    const { strategy, search } = this.task;
    const delegates = strategy === "auto" && search.backend.pursue !== undefined;
    if (delegates) search.backend.pursue?.(this.improving);
    for (let turn = FIRST_TURN_CONFLICTS; this.isOpen; turn = Math.round(turn * TURN_GROWTH)) {
      const budget = strategy === "auto" ? turn : Infinity;
      // While other threads branch and bound, this one need only fetch what they find.
      if (strategy !== "usc")
        await this.takeTurn(delegates ? FETCH_CONFLICTS : budget, (left) => this.branchAndBound(left));
      if (strategy !== "bb")
        await this.takeTurn(delegates ? ENDLESS_TURN : budget, (left) => this.raiseLowerBound(left));
    }
    search.backend.pursue?.(undefined);
    if (this.stopped || this.guard === TRUE) return;
    const { theory } = this.task.search.backend;
    const { literals, weights, bound } = costsAtMost(this.level, this.cost);
    theory.clause([-this.guard]);
    theory.atLeast(literals, weights, bound);
    this.softs.harden(this.cost);
  }

  private async takeTurn(budget: number, step: (conflicts: number) => Promise<boolean>): Promise<void> {
    const { search } = this.task;
    const conflicts = (): number => (budget === Infinity ? 0 : (search.backend.statistics().Conflicts ?? 0));
    for (let end = conflicts() + budget, left = budget; this.isOpen && left > 0; left = end - conflicts()) {
      if (!(await step(left))) {
        this.stopped = budget === Infinity;
        return;
      }
      end -= CONFLICTS_PER_CALL;
    }
  }

  /** Like `raiseLowerBound`, it returns false if the budget ran out. */
  private async branchAndBound(budget: number): Promise<boolean> {
    const { search, lowerBound } = this.task;
    this.tightenBound();
    const verdict = await search.next(this.improving, budget);
    if (verdict === "satisfiable") this.considerModel();
    if (verdict === "unsatisfiable") lowerBound[this.index] = this.cost;
    return verdict !== "unknown";
  }

  private async raiseLowerBound(budget: number): Promise<boolean> {
    const { search, lowerBound } = this.task;
    const { softs } = this;
    if (this.boundedBelow < Infinity) this.tightenBound();
    const verdict = await search.next(softs.assumptions(), budget);
    if (verdict === "unknown") return false;
    if (verdict === "satisfiable") {
      this.considerModel();
      softs.widen();
      softs.harden(this.cost);
      return true;
    }
    const core = search.backend.core();
    if (core.length > 0) softs.relax(core);
    // An unguarded bound has removed the best answer itself, so cores may rise above it.
    lowerBound[this.index] = core.length > 0 ? Math.min(softs.lowerBound, this.cost) : this.cost;
    return true;
  }

  private tightenBound(): void {
    if (this.cost >= this.boundedBelow) return;
    this.boundedBelow = this.cost;
    this.task.search.backend.theory.tighterBound(this.guard, costsAtMost(this.level, this.cost - 1));
  }

  private considerModel(): void {
    const model = this.task.search.backend.model();
    if (costOf(this.level, model) >= this.cost) return;
    this.best = this.task.levels.map((level) => costOf(level, model));
    this.stopped = !this.task.improved(this.best);
  }
}

/** Finds ever better answers, a level at a time. Returns whether the search was completed, with or without any. */
export async function optimise(task: Optimisation): Promise<boolean> {
  const { search, levels } = task;
  const guards = levels.map((_, i) =>
    task.keepsOptima || i < levels.length - 1 ? search.backend.theory.newGuard() : TRUE,
  );
  for (const literals of [guards, ...levels.map((level) => level.literals)]) search.backend.keep?.(literals);
  for (const { literals } of levels) for (const literal of literals) search.backend.hint?.(-literal, true, 0);
  const verdict = await search.next([]);
  if (verdict !== "satisfiable") return verdict === "unsatisfiable";
  let best = levels.map((level) => costOf(level, search.backend.model()));
  if (!task.improved(best)) return false;
  for (let index = 0; index < levels.length; index++) {
    const levelSearch = new LevelSearch(task, index, guards[index], best);
    await levelSearch.run();
    if (levelSearch.stopped) return false;
    best = levelSearch.best;
  }
  return true;
}
