/** The preferred answer sets of a program with ordered disjunction (Brewka, Niemelä and Syrjänen 2004). */
import { holds, type Assignment, type Scope } from "../../backends/backend.js";
import type { OrderedRule } from "../../program/semantics.js";
import { translated } from "../../translate/completion.js";
import { normalised, TRUE } from "../../translate/theory.js";
import type { Level } from "../optimise/objective.js";
import { optimise } from "../optimise/optimise.js";
import type { Search } from "../search.js";
import type { SolveSettings } from "../settings.js";

/** Takes preferred answer sets as they are found, each while the back end holds it. */
export interface EarlyReader {
  scope: Scope;
  /** Returns whether to go on. */
  report(): boolean;
}

const negated = (literals: readonly number[]): number[] => literals.map((literal) => -literal);

/** Leaves the theory with the preferred answer sets that `reader` has not had. Returns whether it got that far. */
export function keepPreferred(
  search: Search,
  orderedRules: readonly OrderedRule[],
  { preference: order, optStrategy: strategy }: SolveSettings,
  reader: EarlyReader | undefined,
): Promise<boolean> {
  const penalties: number[][] = [];
  for (const { worseThan } of orderedRules) {
    for (const [degree, literal] of worseThan.entries())
      (penalties[order === "pareto" ? 0 : degree] ??= []).push(translated(search.literalOf, literal));
  }
  if (order !== "cardinality") return new Front(search, penalties).find(reader);
  const levels = penalties.map((all): Level => {
    const { literals, weights } = normalised(all, new Array<number>(all.length).fill(1), 0);
    return { literals, weights, least: 0 };
  });
  const lowerBound = levels.map(() => 0);
  return optimise({ search, levels, strategy, keepsOptima: true, lowerBound, improved: () => true });
}

/**
 * Generate and test, where an answer set is better if its true penalties are a subset on the first level at which they
 * differ. One solver does both: what the generator has ruled out cannot beat a candidate that it has not.
 */
class Front {
  private readonly levels: number[][];
  /** Under this assumption, answer sets with the degrees of one that is known are ruled out too. */
  private readonly unseen: number;

  constructor(
    private readonly search: Search,
    penalties: number[][],
  ) {
    const { backend } = search;
    this.levels = penalties.map((level) => [...new Set(level)].filter((literal) => Math.abs(literal) !== TRUE));
    this.unseen = backend.theory.newGuard();
    backend.keep?.([this.unseen, ...this.levels.flat()]);
  }

  async find(reader: EarlyReader | undefined): Promise<boolean> {
    const { search, unseen } = this;
    const { backend } = search;
    const reported = new Map<string, Int32Array>();
    for (;;) {
      for (const literal of this.levels.flat()) backend.hint?.(-literal, true, 0);
      const verdict = await search.next([unseen]);
      if (verdict === "unsatisfiable") break;
      const degrees = verdict === "satisfiable" && (await this.improve());
      if (!degrees || (await search.next(degrees)) !== "satisfiable") return false;
      const model = backend.model().slice();
      if (reader) {
        const different = reader.scope.variables.map((variable) => (model[variable] ? -variable : variable));
        const key = different.map((literal) => +(literal > 0)).join("");
        if (!reported.has(key) && !reader.report()) return false;
        reported.set(key, different);
      }
      this.excludeBeatenBy(model);
    }
    for (const clause of [[-unseen], ...reported.values()]) backend.theory.clause(clause);
    return true;
  }

  /** Each better answer set is the next candidate. Gives literals that fix the degrees of the last. */
  private async improve(): Promise<number[] | undefined> {
    const { search } = this;
    const { backend } = search;
    let candidate = backend.model().slice();
    let settled: number[] = [];
    for (const level of this.levels) {
      for (;;) {
        const [paid, spared] = split(level, candidate);
        const verdict = paid.length === 0 ? "unsatisfiable" : await this.seekSparing(paid, [...settled, ...spared]);
        if (verdict === "unknown") return undefined;
        if (verdict === "satisfiable") candidate = backend.model().slice();
        else {
          settled = [...new Set([...settled, ...paid, ...spared])];
          break;
        }
      }
    }
    return settled;
  }

  /** Seeks an answer set with the assumptions in which one of the penalties is false. */
  private async seekSparing(penalties: number[], assumptions: number[]): ReturnType<Search["next"]> {
    const { search } = this;
    const { theory } = search.backend;
    const guard = theory.newGuard();
    search.backend.keep?.([guard]);
    theory.clause([-guard, ...negated(penalties)]);
    const verdict = await search.next([guard, ...new Set(assumptions)]);
    theory.clause([-guard]);
    return verdict;
  }

  /** An answer set that pays all that the model pays, up to some level, must pay no more on that level. */
  private excludeBeatenBy(model: Assignment): void {
    const { theory } = this.search.backend;
    let paysLess: number[] = [];
    for (const level of this.levels) {
      const [paid, spared] = split(level, model);
      paysLess = [...paysLess, ...negated(paid)];
      if (spared.length === 0) continue;
      const paysNoMore = theory.newVariable();
      theory.and(paysNoMore, spared);
      theory.clause([...paysLess, paysNoMore]);
    }
    theory.clause([-this.unseen, ...paysLess]);
  }
}

/** The penalties that hold, and the negations of the others. */
function split(level: readonly number[], model: Assignment): [paid: number[], spared: number[]] {
  return [level.filter((literal) => holds(model, literal)), negated(level.filter((literal) => !holds(model, literal)))];
}
