import type { Literal } from "../../program/ground-program.js";
import type { AnswerReader } from "../../solve/call.js";
import type { Session } from "../../solve/session.js";
import type { SolveSettings } from "../../solve/settings.js";
import type { Summary } from "../../solve/summary.js";
import { Misuse } from "../interpreter.js";
import type { Term } from "../terms.js";
import type { Atoms, GivenLiteral } from "./atoms.js";
import { Model, type Selection } from "./model.js";
import { Solving } from "./solving.js";

/** The fields of clingo's `Model` and `SolveResult`. */
interface Found {
  number: number;
  cost: number[];
  priority: number[];
  optimality_proven: boolean;
  type: string;
}
type Ending = Record<"satisfiable" | "exhausted" | "interrupted", boolean>;

const MODEL_TYPES = { brave: "BraveConsequences", cautious: "CautiousConsequences", none: "StableModel" };

export interface CallRequest {
  settings: SolveSettings;
  summary: Summary;
  assumptions: GivenLiteral[];
  /** The script wants to see each model, or may ask for the last. */
  watches: "each" | "last" | false;
  onAnswer?: AnswerReader;
  onEnd(): void;
}

/** One `Control.solve` of a script: its handle and its models. The public methods are the script's requests. */
export class SolveCall {
  /** Undefined once search is over. */
  solving: Solving | undefined;
  private readonly literals: Literal[];
  private model: Model | undefined;
  private unprinted: Model | undefined;

  /** Search begins at the first `next`. */
  constructor(
    private readonly session: Session,
    private readonly atoms: Atoms,
    private readonly request: CallRequest,
  ) {
    const { settings, summary, watches } = request;
    const literals = (this.literals = request.assumptions.map((literal) => atoms.literal(literal)));
    const termOf = watches && atoms.reader();
    const onAnswer: AnswerReader = (answer) => {
      if (!termOf) return request.onAnswer?.(answer);
      const model = new Model(answer, summary.optimisation?.proven ?? false, session, atoms, termOf);
      if (watches === "each") return this.solving!.offer(model);
      this.model = model;
      return request.onAnswer?.(answer);
    };
    this.solving = new Solving(() => session.call({ settings, summary, onAnswer, assumptions: () => literals }));
  }

  /** Gives nothing if the time passes first. */
  async next(seconds = Infinity): Promise<Found | Ending | undefined> {
    await this.print();
    const model = await this.solving!.next(seconds);
    if (!model) return this.solving!.isOver ? this.ending() : undefined;
    this.model = this.unprinted = model;
    return this.described(model, model.isOptimal);
  }

  /** Pre: search is over. By then it may have proven the model optimal. */
  last(): Found | undefined {
    return this.model && this.described(this.model, this.request.summary.optimisation?.proven ?? false);
  }

  /** A model is printed once `on_model` has had the chance to extend it. */
  async print(): Promise<void> {
    const { unprinted } = this;
    this.unprinted = undefined;
    if (unprinted) await this.request.onAnswer?.(unprinted.printed());
  }

  /** Ends search early: because it is cancelled, or else because `on_model` has had enough. */
  async stop(isCancelled: boolean): Promise<Ending> {
    await this.print();
    await this.solving!.stop();
    Object.assign(this.request.summary, { exhausted: false, hasEnoughAnswers: !isCancelled, isCancelled });
    return this.ending();
  }

  /** Assumptions that suffice to make the call fail. */
  async core(): Promise<number[]> {
    const { request, literals } = this;
    const core = new Set(await this.session.core(request.settings, literals));
    return request.assumptions.filter((_, i) => core.has(literals[i])).map((each) => this.atoms.number(each));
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

  /** The clause or nogood holds for the rest of the call. */
  restrict(given: GivenLiteral[], isNogood: boolean): void {
    if (!this.solving) throw new Misuse("search is over, so it cannot take a clause", "add it from on_model");
    this.session.restrict(given.map((literal) => (isNogood ? -1 : 1) * this.atoms.literal(literal)));
  }

  private described({ number, costs }: Model, isOptimal: boolean): Found {
    const priority = [...this.session.program.objectives.keys()].sort((a, b) => b - a);
    const type = MODEL_TYPES[this.request.summary.consequenceMode ?? "none"];
    return { number, cost: costs, priority, optimality_proven: isOptimal, type };
  }

  private ending(): Ending {
    const { satisfiable, exhausted, isCancelled } = this.request.summary;
    this.solving = undefined;
    this.request.onEnd();
    return { satisfiable, exhausted, interrupted: isCancelled };
  }
}
