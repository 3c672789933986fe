import { holds, type Verdict } from "../../backends/backend.js";
import type { Edge } from "../../program/differences.js";
import { TRUE } from "../../translate/theory.js";
import type { Optimisation } from "../optimise/level-search.js";
import { costOf } from "../optimise/objective.js";
import { optimise } from "../optimise/optimise.js";
import type { VariableObjective } from "./objective.js";
import { Windows } from "./windows.js";

/** Conflicts for a leap of the best cost, one of the lower bound, a neighbourhood, and the first turn of full search. */
const [LEAP_CONFLICTS, FLOOR_CONFLICTS, WINDOW_CONFLICTS, FIRST_TURN] = [300, 50, 150, 2000];
const TURN_GROWTH = 1.2;
/** Neighbourhoods get half as much after each turn in which they fail, down to this share. */
const LEAST_WINDOW_SHARE = 1 / 16;
/** What a call costs beyond its conflicts. */
const EFFORT_PER_CALL = 20;

class VariableSearch {
  best = Infinity;
  private stopped = false;
  /** Under these assumptions, only better answers are left. */
  private improving: number[] = [];
  private readonly windows = new Windows();
  private chosen: Edge[] = [];
  private phases: number[] = [];

  constructor(
    private readonly task: Optimisation,
    private readonly objective: VariableObjective,
  ) {}

  /** Returns whether the search was completed. */
  async run(): Promise<boolean> {
    const { search, strategy } = this.task;
    const verdict = await search.next([]);
    if (verdict !== "satisfiable") return verdict === "unsatisfiable";
    this.takeModel();
    const canPause = search.backend.effort !== undefined;
    if (strategy !== "bb") await this.bisect(strategy === "auto" && canPause ? LEAP_CONFLICTS : Infinity, "above");
    if (strategy === "auto" && canPause) await this.alternate();
    while (this.isOpen) this.stopped = (await this.improve(Infinity)) === "unknown" || this.stopped;
    this.retire(this.improving);
    return !this.stopped;
  }

  private get isOpen(): boolean {
    return !this.stopped && this.task.lowerBound[0] < this.best;
  }

  /** Moves the bounds in leaps. After a cost that is too hard to decide, it goes on to one side of that. */
  private async bisect(budget: number, side: "above" | "below"): Promise<void> {
    let [low, high] = [-Infinity, Infinity];
    for (;;) {
      [low, high] = [Math.max(low, this.task.lowerBound[0]), Math.min(high, this.best - 1)];
      if (this.stopped || low > high) return;
      const cost = low + Math.floor((high - low) / 2);
      if ((await this.tryCost(cost, budget)) !== "unknown") continue;
      if (side === "above") low = cost + 1;
      else high = cost - 1;
    }
  }

  private async tryCost(cost: number, budget: number): Promise<Verdict> {
    const bound = [this.objective.atMost(cost)];
    const verdict = await this.ask(bound, budget);
    if (verdict === "unsatisfiable") this.task.lowerBound[0] = cost + 1;
    this.retire(bound);
    return verdict;
  }

  private async alternate(): Promise<void> {
    let share = 1;
    await this.bisect(FLOOR_CONFLICTS, "below");
    for (let turn = FIRST_TURN; this.isOpen; turn *= TURN_GROWTH) {
      const before = this.best;
      await this.takeTurn(turn * share, () => this.searchWindow());
      share = this.best < before ? 1 : Math.max(share / 2, LEAST_WINDOW_SHARE);
      await this.takeTurn(turn, (left) => this.improve(left));
    }
  }

  private async takeTurn(budget: number, step: (left: number) => Promise<unknown>): Promise<void> {
    const { backend } = this.task.search;
    let end = backend.effort!() + budget;
    for (; this.isOpen && backend.effort!() < end; end -= EFFORT_PER_CALL) {
      await step(Math.ceil(end - backend.effort!()));
    }
  }

  private async improve(budget: number): Promise<Verdict> {
    const before = this.best;
    const verdict = await this.ask(this.improving, budget);
    if (verdict === "unsatisfiable") this.task.lowerBound[0] = this.best;
    if (verdict === "satisfiable" && budget < Infinity) await this.leap(before - this.best);
    return verdict;
  }

  /** Doubles a gain for as long as that succeeds. */
  private async leap(gain: number): Promise<void> {
    for (let step = 2 * gain; this.isOpen; step *= 2) {
      const cost = Math.max(this.best - step, this.task.lowerBound[0]);
      if ((await this.tryCost(cost, LEAP_CONFLICTS)) !== "satisfiable") return;
    }
  }

  private async searchWindow(): Promise<void> {
    const { windows } = this;
    windows.report(await this.ask([...this.improving, ...windows.keptOf(this.chosen)], WINDOW_CONFLICTS));
  }

  /** Search starts from the best answer (Demirović, Chu and Stuckey 2018). */
  private async ask(assumptions: number[], budget: number): Promise<Verdict> {
    const { search } = this.task;
    for (const literal of this.phases) search.backend.hint?.(literal, true, 0);
    const verdict = await search.next(assumptions, budget);
    if (verdict === "satisfiable") this.takeModel();
    return verdict;
  }

  private takeModel(): void {
    const { task, objective } = this;
    const { constraints } = objective;
    const model = task.search.backend.model();
    const open = constraints.edges.filter(({ literal }) => Math.abs(literal) !== TRUE);
    this.best = objective.costOf(model);
    this.phases = [...new Set(open.map(({ literal }) => (holds(model, literal) ? literal : -literal)))];
    this.chosen = open.filter(({ literal }) => holds(model, literal));
    this.windows.values = constraints.values(model);
    this.stopped = !task.improved([this.best, ...task.levels.map((level) => costOf(level, model))]);
    this.retire(this.improving);
    if (task.keepsOptima || task.levels.length > 0) {
      objective.require(this.best);
      this.improving = [objective.atMost(this.best - 1)];
    } else objective.require(this.best - 1);
  }

  private retire(bounds: number[]): void {
    for (const literal of bounds) this.task.search.backend.theory.clause([-literal]);
  }
}

/** As `optimise`, with the variable as the most important level: costs and `lowerBound` begin with it. */
export async function minimiseVariable(task: Optimisation, objective: VariableObjective): Promise<boolean> {
  const { levels, lowerBound } = task;
  let reported: number[] = [];
  const improved = (costs: number[]): boolean => task.improved((reported = costs));
  const search = new VariableSearch({ ...task, improved }, objective);
  if (!(await search.run())) return false;
  if (levels.length === 0 || search.best === Infinity) return true;
  const rest = lowerBound.slice(1);
  try {
    return await optimise({
      ...task,
      lowerBound: rest,
      improved: (costs) => {
        const level = costs.findIndex((cost, i) => cost !== reported[i + 1]);
        return level < 0 || costs[level] > reported[level + 1] || improved([search.best, ...costs]);
      },
    });
  } finally {
    lowerBound.splice(1, rest.length, ...rest);
  }
}
