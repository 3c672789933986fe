import { total, TRUE } from "../../translate/theory.js";
import type { Search } from "../search.js";
import type { SolveSettings } from "../settings.js";
import { CoreGuidedSearch } from "./core-guided-search.js";
import { costOf, costsAtMost, type Level } from "./objective.js";

/** A turn takes a tenth of the effort so far. The longest keeps the reported lower bound fresh. */
const [SHORTEST_TURN, LONGEST_TURN] = [1000, 20_000];
/** What a call costs beyond its search, so that a run of easy calls also ends a turn. */
const EFFORT_PER_CALL = 10;
/** The effort for cores, over that for branch and bound: when the relaxation's bound is far better, and beside threads. */
const [OUTDONE_SHARE, DELEGATING_SHARE] = [1 / 20, 8];
const [OUTDONE_LAG, HOPELESS_LAG] = [3, 8];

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
    const { strategy, search } = this.task;
    const canPause = search.backend.effort !== undefined;
    if (strategy === "auto") await this.alternate();
    while (this.isOpen) {
      const budget = canPause && strategy === "bb" ? LONGEST_TURN : Infinity;
      const hasAnswered = await (strategy === "bb" ? this.branchAndBound(budget) : this.raiseLowerBound(budget));
      if (!hasAnswered && budget === Infinity) this.stopped = true;
    }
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
    theory.atLeast(literals, weights, bound);
    this.cores.harden(this.cost);
  }

  private async alternate(): Promise<void> {
    const { backend } = this.task.search;
    backend.pursue?.(this.improving);
    // Above 0, cores have had less than their share.
    let [owed, spent] = [0, 0];
    while (this.isOpen) {
      // An engine that cannot pause counts no effort, so its turns are limited only by their number of calls.
      const turn = Math.min(LONGEST_TURN, Math.max(SHORTEST_TURN, spent / 10));
      const isForCores = owed > 0;
      const used = await (isForCores
        ? this.takeTurn(Math.min(turn, owed), (left) => this.raiseLowerBound(left))
        : this.takeTurn(turn, (left) => this.branchAndBound(left)));
      owed += isForCores ? -used : used * this.shareOfCores();
      spent += used;
      if (isForCores && this.isOpen && this.lagOfCores > HOPELESS_LAG && !this.outlastsBound) this.stopGuarding();
    }
    backend.pursue?.(undefined);
  }

  /** The gap that cores leave, over the smallest one known. */
  private get lagOfCores(): number {
    return (this.cost - this.cores.lowerBound) / (this.cost - this.task.lowerBound[this.index]);
  }

  private shareOfCores(): number {
    if (!(this.lagOfCores <= OUTDONE_LAG)) return OUTDONE_SHARE;
    return (this.task.search.backend.pursue ? DELEGATING_SHARE : 1) / Math.max(1, this.lagOfCores);
  }

  /** Makes the bound hold for good, so that the back end can simplify by all that follows from it. */
  private stopGuarding(): void {
    if (this.cores.given.splice(0).length > 0) this.task.search.backend.theory.clause([this.guard]);
  }

  /** Returns the effort that it took. */
  private async takeTurn(budget: number, step: (left: number) => Promise<boolean>): Promise<number> {
    const { backend } = this.task.search;
    const effort = (): number => backend.effort?.() ?? backend.statistics().Conflicts ?? 0;
    let start = effort();
    while (this.isOpen && effort() - start < budget) {
      const left = Math.ceil(budget - (effort() - start));
      start -= EFFORT_PER_CALL;
      if (!(await step(left))) return Math.max(budget, effort() - start);
    }
    return effort() - start;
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
    this.task.search.backend.theory.tighterBound(this.guard, costsAtMost(this.level, this.cost - 1));
  }

  private considerModel(): void {
    const model = this.task.search.backend.model();
    if (this.stopped || costOf(this.level, model) >= this.cost) return;
    this.best = this.task.levels.map((level) => costOf(level, model));
    this.stopped = !this.task.improved(this.best);
  }
}
