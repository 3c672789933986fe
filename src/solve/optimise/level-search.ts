import type { Plan } from "../../backends/backend.js";
import { Origin, total, TRUE } from "../../translate/theory.js";
import type { Search } from "../search.js";
import type { SolveSettings } from "../settings.js";
import { CoreGuidedSearch } from "./core-guided-search.js";
import { costOf, costsAtMost, type Level } from "./objective.js";

/** Branch and bound alone pauses after this much effort, which keeps the reported lower bound fresh. */
const LONGEST_QUESTION = 20_000;
/** An engine that does not share out its effort gets this many questions of each kind in a row. */
const QUESTIONS_PER_TURN = 100;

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
export class LevelSearch {
  /** The back end gave up, or no more answers are wanted. */
  private stopped = false;
  private readonly level: Level;
  private readonly cores: CoreGuidedSearch;
  private readonly improving: number[];
  private boundedBelow = Infinity;

  constructor(
    private readonly task: Optimisation,
    private readonly index: number,
    /** Under this assumption, only better answers are left. */
    private readonly guard: number,
    private best: number[],
  ) {
    this.level = task.levels[index];
    this.cores = new CoreGuidedSearch(this.level, task.search, guard === TRUE ? [] : [-guard], () =>
      this.considerModel(),
    );
    this.improving = guard === TRUE ? [] : [guard];
  }

  /** Gives the best costs, or undefined if it was stopped. */
  async run(): Promise<number[] | undefined> {
    const { backend } = this.task.search;
    if (this.task.strategy === "auto") backend.pursue?.(this.improving);
    for (let asked = 0, hasRunOut = false; this.isOpen; asked++) {
      const { seeksCore, budget, areCoresHopeless } = this.plan(asked, hasRunOut);
      if (areCoresHopeless && !this.outlastsBound) this.stopGuarding();
      hasRunOut = !(await (seeksCore ? this.raiseLowerBound(budget) : this.branchAndBound(budget)));
      if (hasRunOut && budget === Infinity) this.stopped = true;
    }
    backend.pursue?.(undefined);
    if (this.stopped) return undefined;
    if (this.outlastsBound) this.fixCost();
    return this.best;
  }

  private get cost(): number {
    return this.best[this.index];
  }

  private get isOpen(): boolean {
    return !this.stopped && this.task.lowerBound[this.index] < this.cost;
  }

  private get outlastsBound(): boolean {
    return this.task.keepsOptima || this.index < this.best.length - 1;
  }

  private fixCost(): void {
    const { theory } = this.task.search.backend;
    const { literals, weights, bound } = costsAtMost(this.level, this.cost);
    theory.clause([-this.guard]);
    theory.from(Origin.Hardening, () => theory.atLeast(literals, weights, bound));
    this.cores.harden(this.cost);
  }

  private plan(asked: number, hasRunOut: boolean): Plan {
    const { strategy, search, lowerBound } = this.task;
    const gaps = { ofCores: this.cost - this.cores.lowerBound, least: this.cost - lowerBound[this.index] };
    if (strategy === "auto" && search.backend.plan) return search.backend.plan(gaps, hasRunOut);
    const seeksCore = strategy === "auto" ? Math.floor(asked / QUESTIONS_PER_TURN) % 2 === 1 : strategy === "usc";
    return {
      seeksCore,
      budget: !seeksCore && search.backend.effort ? LONGEST_QUESTION : Infinity,
      areCoresHopeless: false,
    };
  }

  /** Makes the bound hold for good, so that the back end can simplify by all that follows from it. */
  private stopGuarding(): void {
    if (this.cores.given.splice(0).length > 0) this.task.search.backend.theory.clause([this.guard]);
  }

  /** Like `raiseLowerBound`, it returns false if the budget ran out. */
  private async branchAndBound(budget: number): Promise<boolean> {
    const { search } = this.task;
    const { least, weights } = this.level;
    this.tightenBound();
    const verdict = await search.next(this.improving, budget);
    if (verdict === "satisfiable") this.considerModel();
    const reachable = verdict === "unsatisfiable" ? -Infinity : (search.backend.reachable?.() ?? Infinity);
    this.noteLowerBound(least + total(weights) - reachable);
    return verdict !== "unknown";
  }

  private async raiseLowerBound(budget: number): Promise<boolean> {
    const hasAnswered = await this.cores.step(budget);
    this.noteLowerBound(this.cores.lowerBound);
    if (this.isOpen) this.cores.harden(this.cost);
    return hasAnswered;
  }

  /** It may be of the better answers alone, and so above the best one. */
  private noteLowerBound(cost: number): void {
    const { lowerBound } = this.task;
    lowerBound[this.index] = Math.max(lowerBound[this.index], Math.min(cost, this.cost));
  }

  private tightenBound(): void {
    if (this.cost >= this.boundedBelow) return;
    this.boundedBelow = this.cost;
    const { theory } = this.task.search.backend;
    theory.from(Origin.Bound, () => theory.tighterBound(this.guard, costsAtMost(this.level, this.cost - 1)));
  }

  private considerModel(): void {
    const model = this.task.search.backend.model();
    if (this.stopped || costOf(this.level, model) >= this.cost) return;
    this.best = this.task.levels.map((level) => costOf(level, model));
    this.stopped = !this.task.improved(this.best);
  }
}
