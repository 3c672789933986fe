import type { Control } from "../../base/control.js";
import { Constants } from "../../ground/rewrite/constants.js";
import type { PartRequest } from "../../ground/grounder.js";
import { Addition } from "../../load/add.js";
import type { InputFile } from "../../load/decode.js";
import type { Host, SourceProgram } from "../../load/load.js";
import type { GroundProgram } from "../../program/ground-program.js";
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
import { SolveCall, type CallRequest } from "./solve-call.js";
import { Statistics } from "./statistics.js";

export interface Setup {
  settings: SolveSettings;
  summary: Summary;
  makeBackend?: BackendMaker;
  onAnswer?: AnswerReader;
  onCall?(hasSearch?: boolean): void;
}

/** Turns the requests of clingo's `Control` into those of a `Session`. Its methods, and those of its public parts, are the requests. */
export class ClingoControl {
  readonly atoms: Atoms;
  readonly backend: RuleBackend;
  readonly configuration: Configuration;
  /** The last, which may still be running. */
  call: SolveCall | undefined;
  private readonly session: Session;
  private readonly figures: Statistics;
  private readonly released: number[] = [];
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
      pause: (describe) => control.pause(describe).then(() => this.call?.solving?.pause()),
    };
    this.session = new Session(loaded, pausing, { makeBackend: setup.makeBackend });
    this.atoms = new Atoms(this.session);
    this.backend = new RuleBackend(this.session, this.atoms, () => this.change());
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

  solve(assumptions: GivenLiteral[], watches: CallRequest["watches"]): void {
    const { summary, onAnswer, onCall } = this.setup;
    this.change();
    const chosen = this.configuration.settingsOfCall();
    const settings = { ...chosen, countsOnly: !watches && (chosen.countsOnly || !onAnswer) };
    this.session.admission.admit(settings, summary);
    const request = { settings, summary, assumptions, watches, onAnswer, onEnd: () => this.cleanup() };
    this.call = new SolveCall(this.session, this.atoms, request);
    this.hasChanged = false;
    this.figures.beginCall();
    summary.forgetCall();
    summary.calls++;
    onCall?.();
  }

  statistics(): object {
    return this.figures.figures(this.setup.settings.threads);
  }

  /** Call when `main` has returned. As in clingo, a change after the last query leaves the result unknown. */
  async end(): Promise<void> {
    const { summary, onCall } = this.setup;
    if (this.call?.solving) await this.call.stop(true);
    if (!this.hasChanged || summary.calls === 0) return;
    onCall?.(false);
    summary.forgetCall();
    summary.calls++;
  }

  async dispose(): Promise<void> {
    await this.call?.solving?.stop().catch(() => undefined);
    this.session.dispose();
  }

  private read(file: InputFile, part?: Part): void {
    this.refuseWhileSolving();
    this.session.add(new Addition([file], this.host), part);
  }

  private change(): GroundProgram {
    this.refuseWhileSolving();
    this.hasChanged = true;
    return this.session.program;
  }

  private refuseWhileSolving(): void {
    if (this.call?.solving)
      throw new Misuse("this cannot be done while solving", "let the search end, or close its handle");
    if (!this.loaded.grounder.isWhole) throw new Misuse("this cannot be done while grounding", "do it from main");
  }
}
