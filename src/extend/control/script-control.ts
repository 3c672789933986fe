import type { Control } from "../../base/control.js";
import { Constants } from "../../ground/rewrite/constants.js";
import type { PartRequest } from "../../ground/grounder.js";
import { Addition } from "../../load/add.js";
import type { InputFile } from "../../load/decode.js";
import type { Host, SourceProgram } from "../../load/load.js";
import type { GroundProgram, Literal } from "../../program/ground-program.js";
import { now, type AnswerReader } from "../../solve/call.js";
import type { BackendMaker } from "../../solve/core-backend.js";
import { Session } from "../../solve/session.js";
import type { SolveSettings } from "../../solve/settings.js";
import type { Summary } from "../../solve/summary.js";
import { Part } from "../../syntax/tree.js";
import { Misuse } from "../interpreter.js";
import type { Term } from "../terms.js";
import { termOfValue, valueOfTerm } from "../values.js";
import { Atoms, type GivenLiteral } from "./atoms.js";
import { RuleBackend } from "./backend.js";
import { Configuration } from "./configuration.js";
import { Model, type Selection } from "./model.js";
import { Solving } from "./solving.js";
import { Statistics } from "./statistics.js";

export interface Setup {
  settings: SolveSettings;
  summary: Summary;
  makeBackend?: BackendMaker;
  onAnswer?: AnswerReader;
  onCall?(hasSearch?: boolean): void;
}

/** The fields of clingo's `Model` and `SolveResult`. */
interface Found {
  number: number;
  cost: number[];
  priority: number[];
  optimality_proven: boolean;
  type: string;
}
type Ending = Record<"satisfiable" | "exhausted" | "interrupted", boolean>;

const MODEL_TYPES = {
  auto: "StableModel",
  domRec: "StableModel",
  brave: "BraveConsequences",
  cautious: "CautiousConsequences",
};

/** What clingo's `Control` does, on a `Session`. Its methods, and those of its public parts, are the requests. */
export class ScriptControl {
  readonly atoms: Atoms;
  readonly backend: RuleBackend;
  readonly configuration: Configuration;
  private readonly session: Session;
  private readonly figures: Statistics;
  private readonly released: number[] = [];
  private query: { settings: SolveSettings; given: GivenLiteral[]; assumptions: Literal[] } | undefined;
  private solving: Solving | undefined;
  private model: Model | undefined;
  private unprinted: Model | undefined;
  private hasChanged = false;

  constructor(
    private readonly loaded: SourceProgram,
    private readonly setup: Setup,
    private readonly host: Host & { control: Control },
  ) {
    const { control } = host;
    const pausing: Control = {
      checkpoint: (describe) => control.checkpoint(describe),
      interruptibly: (work) => control.interruptibly(work),
      meter: control.meter,
      pause: (describe) => control.pause(describe).then(() => this.solving?.pause()),
    };
    this.session = new Session(loaded, pausing, { makeBackend: setup.makeBackend });
    this.atoms = new Atoms(this.session);
    this.backend = new RuleBackend(loaded.grounder, this.atoms, () => this.change());
    this.configuration = new Configuration(setup.settings, (warning) => host.warn?.(warning));
    this.figures = new Statistics(this.session.program, setup.summary);
    loaded.grounder.repeatsBase = true;
  }

  add(name: string, parameters: string[], text: string): void {
    const { values } = this.loaded.grounder.runtime;
    const functors = parameters.map((parameter) => values.functor(parameter));
    this.read({ name: "<block>", content: text }, new Part(name, functors));
  }

  load(path: string): void {
    const file = this.host.include?.(path, "");
    if (!file) throw new Misuse(`there is no file ${path}`, "the path counts from the working folder");
    this.read(file);
  }

  ground(parts: [name: string, args: Term[]][]): void {
    const { parsed } = this.loaded.grounder.runtime;
    const started = now();
    this.change();
    this.session.ground(
      parts.map(([name, args]): PartRequest => [name, ...args.map((arg) => valueOfTerm(arg, parsed))]),
    );
    this.setup.summary.seconds.ground += now() - started;
  }

  constant(name: string): Term | undefined {
    const { grounder } = this.loaded;
    const { runtime } = grounder;
    const value = grounder.reporting(() => new Constants(runtime).named(runtime.values.functor(name)));
    return value === undefined ? undefined : termOfValue(value, runtime.parsed);
  }

  /** As in clingo, an atom that is not external is left alone. */
  assign(given: GivenLiteral, value: "true" | "false" | "free" | "release"): void {
    const { session } = this;
    const literal = this.atoms.literal(given);
    const atom = Math.abs(literal);
    this.change();
    if (!session.isExternal(atom)) return;
    if (value !== "release")
      return session.assign(atom, value === "free" ? value : `${(value === "true") === literal > 0}`);
    session.release(atom);
    this.released.push(atom);
  }

  cleanup(): void {
    for (const atom of this.released.splice(0)) this.atoms.removed.add(atom);
  }

  /** Prepares a query for `next` to run. `watches`: the script wants to see each model, or may ask for the last. */
  solve(given: GivenLiteral[], watches: "each" | "last" | false): void {
    const { session, setup, atoms } = this;
    const { summary, onCall } = setup;
    this.change();
    const chosen = this.configuration.settingsOfCall();
    const settings = { ...chosen, countsOnly: !watches && (chosen.countsOnly || !setup.onAnswer) };
    const earlier = this.query?.settings;
    if (earlier?.heuristic !== settings.heuristic || earlier?.seed !== settings.seed) session.dispose();
    const assumptions = given.map((literal) => atoms.literal(literal));
    const termOf = watches && atoms.reader();
    const onAnswer: AnswerReader = (answer) => {
      if (!termOf) return setup.onAnswer?.(answer);
      const isOptimal = summary.optimisation?.proven ?? false;
      const model = new Model(answer, isOptimal, this.loaded.grounder, atoms, termOf);
      if (watches === "each") return this.solving!.offer(model);
      this.model = model;
      return setup.onAnswer?.(answer);
    };
    this.query = { settings, given, assumptions };
    this.model = undefined;
    this.hasChanged = false;
    this.figures.beginCall();
    summary.forgetCall();
    summary.calls++;
    onCall?.();
    this.solving = new Solving(() => session.call({ settings, summary, onAnswer, assumptions: () => assumptions }));
  }

  /** Gives nothing if the time passes first. */
  async next(seconds = Infinity): Promise<Found | Ending | undefined> {
    await this.print();
    const model = await this.solving!.next(seconds);
    if (!model) return this.solving!.isOver ? this.ending() : undefined;
    this.model = this.unprinted = model;
    return this.described(model, model.isOptimal);
  }

  /** Pre: the query is over. By then search may have proven the model optimal. */
  last(): Found | undefined {
    return this.model && this.described(this.model, this.setup.summary.optimisation?.proven ?? false);
  }

  /** A model is printed once `on_model` has had the chance to extend it. */
  async print(): Promise<void> {
    const { unprinted } = this;
    this.unprinted = undefined;
    if (unprinted) await this.setup.onAnswer?.(unprinted.printed());
  }

  /** Ends the query early: because it is cancelled, or else because `on_model` has had enough. */
  async stop(isCancelled: boolean): Promise<Ending> {
    await this.print();
    await this.solving!.stop();
    Object.assign(this.setup.summary, { exhausted: false, hasEnoughAnswers: !isCancelled, isCancelled });
    return this.ending();
  }

  /** Assumptions that suffice to make the last query fail. */
  async core(): Promise<number[]> {
    const { settings, given, assumptions } = this.query!;
    const core = new Set(await this.session.core(settings, assumptions));
    return given.filter((_, i) => core.has(assumptions[i])).map((each) => this.atoms.number(each));
  }

  symbols(selections: (Selection | "theory")[], complement: boolean): Term[] {
    const model = this.model!;
    return selections.flatMap((each) =>
      each !== "theory" ? model.symbols(each, complement) : complement ? [] : model.added(),
    );
  }

  holds(given: GivenLiteral): boolean {
    return this.model!.holds(this.atoms.literal(given));
  }

  extend(symbols: Term[]): void {
    this.model!.extend(symbols);
  }

  /** The clause or nogood holds for the rest of the query. */
  restrict(given: GivenLiteral[], isNogood: boolean): void {
    if (!this.solving) throw new Misuse("search is over, so it cannot take a clause", "add it from on_model");
    this.session.restrict(given.map((literal) => (isNogood ? -1 : 1) * this.atoms.literal(literal)));
  }

  statistics(): object {
    return this.figures.figures(this.setup.settings.threads);
  }

  /** Call when `main` has returned. As in clingo, a change after the last query leaves the result unknown. */
  async end(): Promise<void> {
    const { summary, onCall } = this.setup;
    if (this.solving) await this.stop(true);
    if (!this.hasChanged || summary.calls === 0) return;
    onCall?.(false);
    summary.forgetCall();
    summary.calls++;
  }

  async dispose(): Promise<void> {
    await this.solving?.stop().catch(() => undefined);
    this.session.dispose();
  }

  private described({ number, costs }: Model, isOptimal: boolean): Found {
    const priority = [...this.session.program.objectives.keys()].sort((a, b) => b - a);
    const type = MODEL_TYPES[this.query!.settings.enumMode];
    return { number, cost: costs, priority, optimality_proven: isOptimal, type };
  }

  private ending(): Ending {
    const { satisfiable, exhausted, isCancelled } = this.setup.summary;
    this.solving = undefined;
    this.cleanup();
    return { satisfiable, exhausted, interrupted: isCancelled };
  }

  private read(file: InputFile, part?: Part): void {
    this.refuseWhileSolving();
    new Addition([file], this.host).addTo(this.loaded, part);
  }

  private change(): GroundProgram {
    this.refuseWhileSolving();
    this.hasChanged = true;
    return this.session.program;
  }

  private refuseWhileSolving(): void {
    if (this.solving) throw new Misuse("this cannot be done while solving", "let the search end, or close its handle");
    if (!this.loaded.grounder.isWhole) throw new Misuse("this cannot be done while grounding", "do it from main");
  }
}
