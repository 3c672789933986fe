import type { Verdict } from "../../backends/backend.js";
import type { Search } from "../search.js";
import type { Level } from "./objective.js";
import { SoftLiterals } from "./soft-literals.js";

/** Shrinking a core may take this many times the effort of finding it, counted as at least this much. */
const [SHRINKING_FACTOR, LEAST_EFFORT] = [2, 20];
/** It ends when this many literals in a row have had to stay, since each of those may cost a whole answer. */
const MOST_FAILURES = 2;

/** Raises a level's lower bound by one unsatisfiable core after another, each made as small as is cheap. */
export class CoreGuidedSearch {
  private readonly softs: SoftLiterals;
  private isRefuted = false;
  /** The effort since the last core. */
  private seeking = 0;
  /** How many cores pass before `harvest` tries again, and how many did last time. */
  private readonly rest = { left: 0, last: 0 };

  constructor(
    level: Level,
    private readonly search: Search,
    /** Assumed in every question. No core depends on them. */
    readonly given: number[],
    /** Called while the back end holds an answer. */
    private readonly onAnswer: () => void,
  ) {
    this.softs = new SoftLiterals(level, search.backend);
  }

  get lowerBound(): number {
    return this.isRefuted ? Infinity : this.softs.lowerBound;
  }

  harden(cost: number): void {
    this.softs.harden(cost);
  }

  /** Returns false if the budget ran out. */
  async step(budget: number): Promise<boolean> {
    const { softs } = this;
    const before = this.effort;
    const verdict = await this.ask(softs.assumptions(), budget);
    this.seeking += this.effort - before;
    if (verdict === "satisfiable") softs.widen();
    if (verdict !== "unsatisfiable") return verdict !== "unknown";
    const found = this.ownOf(this.search.backend.failedAssumptions());
    const core = await this.shrunk(found, SHRINKING_FACTOR * (this.seeking + LEAST_EFFORT));
    this.seeking = 0;
    if (core.length > 0) softs.relax(core);
    else this.isRefuted = true;
    if (core.length > 0 && core.length === found.length) this.harvest(core.length);
    return true;
  }

  /**
   * Where costs are separate, one pass of propagation finds a core in each part. These are not shrunk, so it follows
   * only a core that could not be, and takes none that is longer.
   */
  private harvest(longest: number): void {
    const { softs, rest } = this;
    if (rest.left-- > 0) return;
    const before = softs.lowerBound;
    for (const subset of this.search.backend.failingSubsets?.([...this.given, ...softs.assumptions()]) ?? []) {
      const core = this.ownOf(subset);
      if (core.length <= longest && softs.canRelax(core)) softs.relax(core);
    }
    rest.left = rest.last = softs.lowerBound > before ? 0 : 2 * rest.last + 1;
  }

  private get effort(): number {
    return this.search.backend.effort?.() ?? 0;
  }

  private ownOf(failed: number[]): number[] {
    return failed.filter((literal) => !this.given.includes(literal));
  }

  private async ask(assumptions: number[], budget: number): Promise<Verdict> {
    const verdict = await this.search.next([...this.given, ...assumptions], budget);
    if (verdict === "satisfiable") this.onAnswer();
    return verdict;
  }

  /** Asks without each literal in turn, lightest first. Only an engine that can give up a question is asked. */
  private async shrunk(found: number[], budget: number): Promise<number[]> {
    if (!this.search.backend.effort) return found;
    const end = this.effort + budget;
    let core = new Set(found.toSorted((a, b) => this.softs.weightOf(-b) - this.softs.weightOf(-a)));
    let failures = 0;
    for (const literal of [...core].reverse()) {
      if (core.size <= 1 || this.effort >= end || failures === MOST_FAILURES) break;
      if (!core.has(literal)) continue;
      const rest = [...core].filter((other) => other !== literal);
      const verdict = await this.ask(rest, Math.max(LEAST_EFFORT, budget / 8));
      if (verdict === "unsatisfiable") core = new Set(this.ownOf(this.search.backend.failedAssumptions()));
      failures = verdict === "unsatisfiable" ? 0 : failures + 1;
    }
    return [...core];
  }
}
