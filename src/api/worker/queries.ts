import { atomIn } from "../../analyse/subject.js";
import { inputError } from "../../base/errors.js";
import { NEVER } from "../../ground/emitter.js";
import { atomNames } from "../../ground/outputs.js";
import type { Runtime } from "../../ground/runtime.js";
import { ALWAYS, type ExternalValue } from "../../program/ground-program.js";
import { Session } from "../../solve/session.js";
import type { Job, SentResult } from "../protocol.js";
import type { Channel } from "./channel.js";
import { deliver, settingsOf } from "./solving.js";

/** A session whose atoms go by their names. */
export class Queries {
  private readonly session: Session;
  /** Stands for the atoms that grounding has found false, and its negation for the facts. */
  private readonly bottom: number;

  constructor(
    private readonly runtime: Runtime,
    private readonly seed: number | undefined,
    private readonly channel: Channel,
  ) {
    this.bottom = runtime.emitter.program.newAtom();
    this.session = new Session(runtime.emitter.program, channel);
  }

  externals(): string[] {
    const names = atomNames(this.runtime);
    return Array.from(this.session.externals.keys(), (atom) => names[atom]!);
  }

  answer({ task, assumptions = {}, externals = {} }: Job & { kind: "query" }): Promise<SentResult> {
    const { session } = this;
    const assumed = Object.entries(assumptions).map(([atom, value]) => (value ? 1 : -1) * this.literalOf(atom));
    const values = Object.entries(externals).map(([name, value]): [number, ExternalValue] => {
      const atom = this.literalOf(name);
      if (session.externals.has(atom)) return [atom, `${value}`];
      throw inputError(
        `${name} is not an external atom`,
        "declare it with #external and give it no rule, or assume it instead",
      );
    });
    const run = session.newRun(settingsOf(task, this.seed));
    const { dialect } = this.runtime.parsed;
    return deliver(
      {
        run,
        task,
        dialect,
        earlier: session.counters(),
        solve: (onAnswer) => session.solve(run, assumed, new Map(values), onAnswer),
      },
      this.channel,
    );
  }

  private literalOf(name: string): number {
    const { runtime, bottom } = this;
    const atom = atomIn(name, runtime);
    const literal = runtime.domain.predicateOf(atom).literal(runtime.load(atom));
    return literal === NEVER ? bottom : literal === ALWAYS ? -bottom : literal;
  }
}
