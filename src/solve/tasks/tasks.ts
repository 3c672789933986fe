import { holds, type Assignment, type Scope, type Verdict } from "../../backends/backend.js";
import { advice, either, option } from "../../base/advice.js";
import { diagnostic, type Diagnostic } from "../../base/errors.js";
import type { GroundProgram } from "../../program/ground-program.js";
import { TRUE } from "../../translate/theory.js";
import { Backbone } from "./consequences.js";
import { orderedRules, withDetails, withUndefined, type AnswerSource } from "./details.js";
import { Estimate } from "./estimate.js";
import { minimiseVariable } from "../difference/minimise.js";
import { VariableObjective } from "../difference/objective.js";
import { addCostBound, costOf, levelsOf, type Level } from "../optimise/objective.js";
import { optimise } from "../optimise/optimise.js";
import { keepPreferred } from "./preferred.js";
import type { Search } from "../search.js";
import type { SolveSettings } from "../settings.js";
import { Shown } from "./shown.js";
import { LimitReached, SolveLimit } from "../solve-limit.js";
import type { Answer, Details, Summary } from "../summary.js";

/** When only counting: how many answers pass between two that are reported, and so may be verified. */
const [SKIP_RAMP, MOST_SKIPPED] = [4, 1000];

class FoundAnswer implements Answer {
  constructor(
    readonly number: number,
    private readonly source: AnswerSource,
    private readonly model: Assignment,
    private readonly literalOf: Int32Array,
    readonly costs: number[] | undefined,
    readonly consequences: Answer["consequences"],
  ) {}

  atoms(): string[] {
    return this.source.atoms(this.model);
  }

  details(): Details {
    return this.source.details?.(this.model) ?? {};
  }

  holds(atom: number): boolean {
    return holds(this.model, this.literalOf[atom]);
  }

  retained(): Answer {
    const [atoms, details] = [this.atoms(), this.details()];
    return new FoundAnswer(
      this.number,
      { atoms: () => atoms, details: () => details },
      this.model,
      this.literalOf,
      this.costs,
      this.consequences,
    );
  }
}

/** The reasoning that the settings ask for, on one ground program. */
export class Reasoning {
  private readonly shown: Shown;
  private readonly source: AnswerSource;
  private readonly levels: Level[];
  private variable: VariableObjective | undefined;
  private count = 0;
  private lacksPreferences = false;

  constructor(
    private readonly program: GroundProgram,
    private readonly search: Search,
    private readonly settings: SolveSettings,
    private readonly summary: Summary,
    private readonly emit: (answer: Answer) => void,
  ) {
    const { literalOf } = search;
    this.shown = new Shown(program, literalOf, search.differences);
    this.source = withDetails(this.shown, program, literalOf, settings.degrees);
    this.levels = settings.optMode === "ignore" ? [] : levelsOf(program, literalOf);
  }

  /** What the user should know of the result. */
  get warning(): Diagnostic | undefined {
    if (!this.lacksPreferences) return this.variable?.warning;
    const hint = either("give atoms a level with #heuristic", advice`add ${option("dom-mod", "false,show")}`);
    return diagnostic("warning", "no-effect", "no atom has a level, so domRec does not select among the answers", hint);
  }

  /** Returns whether nothing is left to find. */
  async run(): Promise<boolean> {
    const { search, settings } = this;
    search.limit = settings.solveLimit && new SolveLimit(search.backend, settings.solveLimit);
    try {
      return await this.reason();
    } catch (error) {
      if (!(error instanceof LimitReached)) throw error;
      search.backend.aim?.(undefined, []);
      return false;
    }
  }

  private async reason(): Promise<boolean> {
    const { settings, levels, summary } = this;
    if (settings.minimizeVariable !== undefined && settings.optMode !== "ignore") {
      this.variable = await VariableObjective.named(settings.minimizeVariable, this.search);
      if (!this.variable) return true;
    }
    const optimises = (levels.length > 0 || this.variable !== undefined) && settings.optMode !== "enum";
    const consequences = settings.enumMode === "brave" || settings.enumMode === "cautious";
    const enumerates = !consequences && (!optimises || settings.optMode === "optN");
    const limit =
      (settings.answers ?? (optimises || consequences ? 0 : (this.program.requestedAnswers ?? 1))) || Infinity;
    const scope = enumerates ? this.scope(limit > 1) : undefined;
    const shown = consequences ? [...this.shown.literals(this.search.backend.theory, this.projection())] : [];
    this.search.backend.keep?.(shown.map(([, literal]) => literal));
    if (settings.preference) {
      const report = (): boolean => (this.report(this.source), this.wantsMore(limit));
      const takesAll = !optimises && settings.optBound.length === 0 && settings.enumMode === "auto";
      const reader = scope && takesAll ? { scope, report } : undefined;
      if (!(await keepPreferred(this.search, orderedRules(this.program), settings, reader))) return false;
    }
    if (this.variable) this.variable.limit(settings.optBound);
    else addCostBound(levels, settings.optBound, this.search.backend.theory);
    if (optimises) {
      const keepsOptima = enumerates || consequences;
      const completed = await this.optimise(keepsOptima, keepsOptima ? Infinity : limit);
      if (!completed || !keepsOptima || !summary.satisfiable) return completed;
      this.count = 0;
    }
    if (!scope) return this.findConsequences(shown, limit);
    const preferred =
      settings.enumMode === "domRec" ? this.search.domainHeuristic!.preferredLiterals(this.search.literalOf) : [];
    this.lacksPreferences = settings.enumMode === "domRec" && preferred.length === 0;
    return preferred.length > 0 ? this.enumeratePreferred(preferred, scope, limit) : this.enumerate(scope, limit);
  }

  private report(source: AnswerSource, consequences?: Answer["consequences"]): void {
    const model = this.search.backend.model();
    let costs = this.levels.length > 0 ? this.levels.map((level) => costOf(level, model)) : undefined;
    if (this.variable) costs = [this.variable.costOf(model), ...(costs ?? [])];
    this.emit(new FoundAnswer(++this.count, source, model, this.search.literalOf, costs, consequences));
  }

  private wantsMore(limit: number): boolean {
    this.summary.hasEnoughAnswers = this.count >= limit;
    return this.count < limit;
  }

  /** The atoms of `#project`, unless the shown ones stand in for them. */
  private projection(): Set<number> | undefined {
    const { program, settings } = this;
    const applies = settings.project === "project" || (settings.project !== "show" && program.projection);
    return applies ? new Set(program.projection) : undefined;
  }

  private scope(isUsed: boolean): Scope {
    const { search, settings } = this;
    if (!settings.project)
      return { variables: isUsed ? search.atomVariables() : new Int32Array(0), determinesAll: true };
    const projection = this.projection();
    const literals = projection
      ? Array.from(projection, (atom) => search.literalOf[atom])
      : [...this.shown.literals(search.backend.theory)]
          .filter(([name]) => !settings.skipsUnderscores || !this.program.nameOf(name).startsWith("_"))
          .map(([, literal]) => literal);
    const variables = Int32Array.from(new Set(Array.from(literals, Math.abs))).filter((variable) => variable !== TRUE);
    search.backend.keep?.(variables);
    return { variables, determinesAll: false };
  }

  private async enumerate(scope: Scope, limit: number): Promise<boolean> {
    const { search, summary, settings } = this;
    const nothing: number[] = [];
    const maySkip =
      settings.countsOnly && !settings.verify && scope.determinesAll && search.needsNoTest && search.backend.skipModels;
    for (;;) {
      const skipped = maySkip ? Math.min(Math.floor(this.count / SKIP_RAMP), MOST_SKIPPED, limit - this.count - 1) : 0;
      const verdict = await (skipped > 0 ? this.nextAfter(skipped) : search.next(nothing));
      if (verdict !== "satisfiable") return verdict === "unsatisfiable";
      if (summary.optimisation) summary.optimisation.optimalAnswers = this.count + 1;
      this.report(this.source);
      if (!this.wantsMore(limit)) return search.backend.isOnlyModel?.() ?? false;
      search.backend.excludeModel(scope);
    }
  }

  /** Each answer has a maximal set of the preferred literals, so any other such answer has one that it lacks. */
  private async enumeratePreferred(preferred: number[], scope: Scope, limit: number): Promise<boolean> {
    const { search, summary } = this;
    // A clause against a projection could exclude a best answer, and so let one through that is not.
    const projections = new Set<string>();
    for (;;) {
      const verdict = await search.next([]);
      if (verdict !== "satisfiable") return verdict === "unsatisfiable";
      const model = search.backend.model();
      const lacking = preferred.filter((literal) => !holds(model, literal));
      if (!scope.determinesAll) projections.add(scope.variables.map((variable) => model[variable]).join(""));
      if (scope.determinesAll || projections.size > this.count) {
        if (summary.optimisation) summary.optimisation.optimalAnswers = this.count + 1;
        this.report(this.source);
        if (!this.wantsMore(limit)) return false;
      }
      search.backend.theory.clause(lacking);
    }
  }

  /** Counts answers inside the engine, which spares a round trip for each. */
  private async nextAfter(skipped: number): Promise<Verdict> {
    const { search, summary } = this;
    search.backend.skipModels!(skipped);
    try {
      return await search.next([]);
    } finally {
      const met = skipped - search.backend.skipModels!(0);
      this.count += met;
      summary.answers += met;
      if (summary.optimisation) summary.optimisation.optimalAnswers = this.count;
    }
  }

  private async optimise(keepsOptima: boolean, limit: number): Promise<boolean> {
    const { search, levels, settings, summary } = this;
    const { variable } = this;
    const lowerBound = (variable ? [variable, ...levels] : levels).map(({ least }) => least);
    const state: Summary["optimisation"] = (summary.optimisation = { proven: false, optimalAnswers: 0, lowerBound });
    const improved = (costs: number[]): boolean => {
      state.costs = costs;
      this.report(this.source);
      const excess = settings.optStop?.map((most, i) => (costs[i] ?? most) - most);
      return this.wantsMore(excess && (excess.find(Boolean) ?? 0) <= 0 ? 0 : limit);
    };
    const strategy = settings.backend === "wsat" ? "bb" : settings.optStrategy;
    const task = { search, levels, strategy, keepsOptima, lowerBound, improved };
    const completed = await (variable ? minimiseVariable(task, variable) : optimise(task));
    // The reader may yet refuse to go on, or ask whether its answer is known to be optimal.
    await search.reader;
    // An incomplete engine claims no optimum, even where the cost can plainly fall no further.
    if (settings.backend === "wsat") return false;
    state.proven = completed && state.costs !== undefined;
    state.optimalAnswers = +state.proven;
    return completed;
  }

  private async findConsequences(shown: [name: number, literal: number][], limit: number): Promise<boolean> {
    const { program, search, settings, summary } = this;
    const brave = settings.enumMode === "brave";
    const tested = shown.map(([name, literal]): [number, number] => [name, brave ? -literal : literal]);
    const backbone = new Backbone(
      search,
      tested.map(([, literal]) => literal),
    );
    const estimate = new Estimate(program, tested, backbone, brave);
    const source = withUndefined(estimate, program);
    let reported = estimate.count();
    try {
      const strategy = settings.backend === "wsat" ? "over" : settings.consequenceStrategy;
      return await backbone.find(strategy, () => {
        this.report(source, (reported = estimate.count()));
        return this.wantsMore(limit);
      });
    } finally {
      // A last answer that is printed only now shows what search has settled since it was found.
      if (this.count > 0)
        summary.consequences = {
          ...Object.assign(reported, estimate.count()),
          atoms: (which) => estimate.counted(which),
        };
    }
  }
}
