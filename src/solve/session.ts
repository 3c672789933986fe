import { AssumingBackend } from "../backends/assuming-backend.js";
import type { Verdict } from "../backends/backend.js";
import { freeDroppedArrays } from "../base/arrays.js";
import type { Control } from "../base/control.js";
import { MemoryError, type Diagnostic } from "../base/errors.js";
import { NEVER } from "../ground/emitter.js";
import type { Grounder, PartRequest } from "../ground/grounder.js";
import type { Addition } from "../load/add.js";
import type { SourceProgram } from "../load/load.js";
import { undefinedExternals } from "../program/dependencies.js";
import { ALWAYS, type ExternalValue, type GroundProgram, type Literal } from "../program/ground-program.js";
import type { Part } from "../syntax/tree.js";
import type { Value } from "../syntax/values/values.js";
import { translated } from "../translate/completion.js";
import { Admission, type Solvable } from "./admission.js";
import { Call, now, type AnswerReader } from "./call.js";
import { CarriedAtoms } from "./carried.js";
import { Verification } from "./check/verification.js";
import { coreBackend, type BackendMaker } from "./core-backend.js";
import { LazySearch } from "./lazy/lazy-search.js";
import { Search, type Refiner } from "./search.js";
import type { SolveSettings } from "./settings.js";
import { Summary } from "./summary.js";

export interface SessionOptions {
  makeBackend?: BackendMaker;
  /** There will be one query, without assumptions, so a program of one step needs no means to grow. */
  isSingleUse?: boolean;
}

export interface Query {
  /** Those of the back end and of the check for loops are taken from the first query. Another seed or heuristic starts afresh. */
  settings: SolveSettings;
  /** It is kept up to date, so it holds after an interruption too. */
  summary: Summary;
  onAnswer: AnswerReader;
  /** Marks the start of search, which an incremental program has for each step. */
  onCall?(): void;
  /** Literals that the answers must have. It is asked at each step, since a step may bring their atoms. */
  assumptions?(): readonly Literal[];
  /** Values for external atoms, in place of those that they have in the program. */
  values?: ReadonlyMap<number, ExternalValue>;
  refine?: Refiner;
}

/** A search that its caller steers, in the theory's literals. */
export interface Inquiry {
  search: Search;
  /** As `Search.next`, but its answers are verified as those of a query are. */
  next(assumptions: readonly number[], conflictBudget?: number): Promise<Verdict>;
}

/** A step with fewer literals is translated in a moment, and preparing to interrupt it would cost as much. */
const SMALL_STEP = 100_000;
/** The translation of so many leaves enough behind to be worth a collection before search grows. */
const LARGE_STEP = 400_000;

/**
 * A program with its grounder, its translation and its back end. Between queries, anything may be added to `program`,
 * directly or by `ground`. A query translates only what is new, and keeps what search has learnt.
 * It starts afresh if the additions are not modular.
 *
 * What search has fixed is not fed back to the grounder: that would change which atoms a later step sees, and so the
 * results of programs that are not modular. The translation of a step leaves out the rules that are known not to apply.
 */
export class Session {
  readonly program: GroundProgram;
  readonly grounder: Grounder | undefined;
  readonly admission: Admission;
  /** The last step of an incremental program that is ground. */
  step = 0;
  /** Stands for the atoms that grounding has found false, and its negation for the facts. */
  readonly bottom: number;
  private search: Search | undefined;
  private setup = "";
  private readonly verification: Verification;
  private readonly carried: CarriedAtoms;
  /** How many literals the rules had when they were last translated. */
  private translatedSize = 0;
  /** The counters of the search, as far as a summary has them. */
  private counted: Record<string, number> = {};
  private uncounted: Summary | undefined;

  constructor(
    private readonly loaded: Solvable,
    private readonly control: Control,
    private readonly options: SessionOptions = {},
  ) {
    this.program = loaded.program;
    this.grounder = loaded.grounder;
    this.bottom = this.grounder && !options.isSingleUse ? this.program.newAtom() : 0;
    this.admission = new Admission(loaded);
    this.verification = new Verification(this.program, control);
    this.carried = new CarriedAtoms(this.grounder?.runtime.domain);
  }

  /** Gives the grounder more parts. What stands before any `#program` goes into `part`. */
  add(addition: Addition, part?: Part): void {
    addition.addTo(this.loaded as SourceProgram, part);
  }

  /** What grounding knows of an atom: its literal, ALWAYS or NEVER. */
  stateOf(atom: Value): Literal {
    const { runtime } = this.grounder!;
    const { values, domain } = runtime;
    const predicate = values.isSymbolic(atom) && domain.existing(values.functorOf(atom), values.arityOf(atom));
    return predicate ? predicate.literal(runtime.load(atom)) : NEVER;
  }

  /** A literal that a query can assume. Pre: the session has a grounder, and is not for single use. */
  literalOf(state: Literal): Literal {
    return state === NEVER ? this.bottom : state === ALWAYS ? -this.bottom : state;
  }

  /** Makes a step of the parts. Pre: the program did not come ground. */
  ground(parts: readonly PartRequest[]): void {
    this.grounder!.ground(parts);
  }

  /** The atoms that are declared external and have no rule, with their values. */
  externals(): Map<number, ExternalValue> {
    return undefinedExternals(this.program);
  }

  isExternal(atom: number): boolean {
    return this.program.externals.has(atom) && !this.program.hasRule(atom);
  }

  /** Pre: the atom is external. */
  assign(atom: number, value: ExternalValue): void {
    this.program.externals.set(atom, value);
  }

  /** Makes an external atom false for good. */
  release(atom: number): void {
    this.program.externals.delete(atom);
  }

  /** An incremental program is solved from the step that it has reached, until it stops. */
  async solve(query: Query): Promise<void> {
    const { incremental } = this.loaded;
    const { summary } = query;
    if (incremental && !incremental.hasStep(0)) return;
    try {
      for (;;) {
        summary.calls++;
        query.onCall?.();
        await this.searchFor(query);
        const result = summary.satisfiable ? "SAT" : summary.exhausted ? "UNSAT" : "UNKNOWN";
        if (!incremental?.hasStep(this.step + 1) || incremental.stopsAt(this.step, result)) return;
        summary.forgetCall();
        const started = now();
        this.groundNextStep();
        summary.seconds.ground += now() - started;
      }
    } finally {
      this.count();
    }
  }

  /** Pre: the program is incremental, and has a further step. */
  groundNextStep(): void {
    this.loaded.incremental!.groundNextStep();
    this.step++;
  }

  /** Makes the answers that the running query has yet to find satisfy a clause. */
  restrict(clause: readonly Literal[]): void {
    const { backend, literalOf } = this.search!;
    backend.theory.clause(clause.map((literal) => translated(literalOf, literal)));
  }

  /** Some of the assumptions that no answer set has together; all, if one has them. Pre: the session is not for single use. */
  async core(settings: SolveSettings, assumptions: readonly Literal[]): Promise<Literal[]> {
    const search = await this.translated(settings, new Summary());
    const backend = search.backend as AssumingBackend;
    const inTheory = (literal: Literal): number => translated(search.literalOf, literal);
    let core = [...assumptions];
    search.reader = search.limit = undefined;
    await backend.assuming(this.inputs().map(inTheory), async () => {
      if ((await search.next(assumptions.map(inTheory))) !== "unsatisfiable") return;
      const failed = new Set(backend.failedAssumptions());
      core = core.filter((literal) => failed.has(inTheory(literal)));
    });
    return core;
  }

  /** For many small questions about a program that does not grow. Pre: the session is for single use. */
  async inquire(settings: SolveSettings): Promise<Inquiry> {
    const summary = new Summary();
    const search = await this.translated(settings, summary);
    const verify = this.verification.watch(search, settings, summary);
    const next: Inquiry["next"] = async (assumptions, conflictBudget) => {
      const verdict = await search.next(assumptions, conflictBudget);
      if (verdict === "satisfiable") verify();
      return verdict;
    };
    return { search, next };
  }

  /** Frees the back end. A later query would make another. */
  dispose(): void {
    this.count();
    this.search?.backend.dispose();
    this.search = undefined;
  }

  /** One search of the program as it stands, which the summary does not count among its calls. */
  async call(query: Query): Promise<void> {
    try {
      await this.searchFor(query);
    } finally {
      this.count();
    }
  }

  private async searchFor({
    settings: asked,
    summary,
    onAnswer,
    assumptions,
    values = new Map(),
    refine,
  }: Query): Promise<void> {
    const settings = this.admission.admit(asked, summary);
    const warn = (warning: Diagnostic): void => this.admission.warn(warning, summary);
    const search = await this.translated(settings, summary);
    const { backend, literalOf } = search;
    search.refine = refine;
    this.uncounted = summary;
    const run = (): Promise<void> =>
      new Call(this.program, search, settings, summary, this.control, this.verification).run(onAnswer, warn);
    const declared = [...values.keys()]
      .filter((atom) => this.isExternal(atom))
      .map((atom) => [atom, this.program.externals.get(atom)!] as const);
    for (const [atom] of declared) this.assign(atom, values.get(atom)!);
    try {
      if (!(backend instanceof AssumingBackend)) return await run();
      const literals = [...this.inputs(), ...(assumptions?.() ?? [])];
      await backend.assuming(
        literals.map((literal) => translated(literalOf, literal)),
        run,
      );
    } catch (error) {
      // The lemmas are most of the memory, and the core or a refinement may have stopped half-way.
      if (error instanceof MemoryError || refine) this.dispose();
      throw error;
    } finally {
      for (const [atom, value] of declared) this.assign(atom, value);
    }
  }

  private inputs(): Literal[] {
    return [...this.program.externals].flatMap(([atom, value]) =>
      value === "free" ? [] : value === "true" ? atom : -atom,
    );
  }

  /** A search that has all of the program. */
  private async translated(settings: SolveSettings, summary: Summary): Promise<Search> {
    const setup = JSON.stringify([settings.seed, settings.heuristic, settings.domainDefault]);
    if (setup !== this.setup) this.dispose();
    this.setup = setup;
    const { program, grounder, control, search } = this;
    const { makeBackend = coreBackend, isSingleUse } = this.options;
    if (search && this.translating(summary, () => search.grow())) return search;
    if (search) summary.rebuilds++;
    this.dispose();
    this.counted = {};
    const grows = !isSingleUse || this.loaded.incremental !== undefined;
    const made = await makeBackend(settings, control);
    const carried = grows ? this.carried : undefined;
    const backend = grows ? new AssumingBackend(made) : made;
    const parts = [program, backend, settings, control, carried] as const;
    if (!grounder && program.leftOut.some(({ kind }) => kind === "constraint"))
      throw new Error("the ground program lacks constraints that only its grounder can test");
    const make = (): Search => (grounder?.runtime.laziness ? new LazySearch(grounder, ...parts) : new Search(...parts));
    return (this.search = this.translating(summary, make));
  }

  private translating<T>(summary: Summary, work: () => T): T {
    const started = now();
    const added = this.program.literals.length - this.translatedSize;
    const isSmall = added < SMALL_STEP && this.search !== undefined;
    this.translatedSize = this.program.literals.length;
    try {
      return isSmall ? work() : this.control.interruptibly(work);
    } catch (error) {
      // The theory may have half of a step.
      this.dispose();
      throw error;
    } finally {
      if (added >= LARGE_STEP) freeDroppedArrays(0);
      summary.seconds.translate += now() - started;
    }
  }

  /** Brings the last query's counters up to date. Reading them costs as much as a small step, so steps do not. */
  private count(): void {
    const { search, uncounted, counted: earlier } = this;
    this.uncounted = undefined;
    if (!search || !uncounted) return;
    const counters = uncounted.searchCounters;
    this.counted = search.statistics();
    for (const label in this.counted)
      counters[label] = (counters[label] ?? 0) + this.counted[label] - (earlier[label] ?? 0);
  }
}
