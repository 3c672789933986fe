import { advice, option } from "../../base/advice.js";
import { InputError, inputError } from "../../base/errors.js";
import { namingTheRule } from "../../extend/open.js";
import type { ScriptedProgram } from "../../extend/run.js";
import { Addition } from "../../load/add.js";
import { withGrounder } from "../../load/load.js";
import { Session } from "../../solve/session.js";
import { Summary } from "../../solve/summary.js";
import type { Change, Input, LogEntry, SentResult, SessionJob } from "../protocol.js";
import type { Channel } from "./channel.js";
import { Transcript } from "./extensions.js";
import { asInput, Loader } from "./loading.js";
import { externalNamed, externalNames, literalNamed, partNamed } from "./names.js";
import { deliver, settingsOf } from "./solving.js";

interface Open {
  session: Session;
  host: ScriptedProgram["scripts"]["host"];
}

/**
 * The jobs of a library session. Grounding that fails leaves half a step behind, so the session is then dropped, and
 * the next job makes it again from the changes that succeeded. The caller logs those too, in case it ends the thread.
 */
export class Queries {
  private open: Open | undefined;
  private readonly changes: Change[];
  private readonly transcript: Transcript;
  private readonly loader: Loader;
  private isOpened: boolean;

  constructor(
    private input: Input,
    log: readonly LogEntry[],
    private readonly channel: Channel,
  ) {
    this.isOpened = log.length > 0;
    this.changes = log.flatMap(({ change }) => change ?? []);
    this.transcript = new Transcript(log.flatMap(({ calls }) => calls));
    const included = log.flatMap((entry) => entry.included);
    this.loader = new Loader(channel, { onCall: (call) => this.transcript.note(call) }, undefined, included);
    if (this.changes.some(({ kind }) => kind === "add")) this.input = { ...input, dialect: "gringo" };
  }

  async perform(job: SessionJob): Promise<SentResult | void> {
    if (job.kind === "query") return this.answer(job);
    if (job.kind === "add") await this.requireGringo();
    const open = await this.current();
    if (job.kind !== "open") await this.apply(job, open);
    this.log(job.kind === "open" ? undefined : job);
  }

  private async current(): Promise<Open> {
    if (this.open) return this.open;
    const { loader, channel } = this;
    loader.isSilent = this.isOpened;
    this.transcript.rewind();
    try {
      const loaded = await loader.load(this.input, { work: "session", setsExternals: true });
      const { host } = loaded.scripts;
      const open = { session: new Session(withGrounder(loaded, channel), channel), host };
      for (const change of this.changes) await this.apply(change, open);
      this.isOpened = true;
      return (this.open = open);
    } finally {
      loader.isSilent = false;
    }
  }

  /** What is wrong with the change itself is found before the program is touched, so that the session can stay. */
  private async apply(change: Change, { session, host }: Open): Promise<void> {
    const grounding = (work: () => void): void => {
      try {
        namingTheRule(host, work);
      } catch (error) {
        this.drop();
        throw error;
      }
    };
    if (change.kind === "release") return session.release(externalNamed(change.atom, session));
    if (change.kind === "steps") {
      for (let step = 0; step < change.count; step++) session.groundNextStep();
    } else if (change.kind === "groundParts") {
      const parts = change.parts.map((part) => partNamed(part, session));
      grounding(() => session.ground(parts));
    } else {
      const { files } = change;
      const { flags } = session.grounder!.runtime.parsed;
      const addition = await this.loader.withIncludes(files, () => new Addition(files.map(asInput), host, flags));
      grounding(() => {
        session.add(addition);
        session.ground([["base"]]);
      });
    }
  }

  private log(change: Change | undefined): void {
    if (change) this.changes.push(change);
    const entry = { change, included: this.loader.newlyIncluded(), calls: this.transcript.keep() };
    this.channel.send({ kind: "changed", entry, externals: externalNames(this.open!.session) });
  }

  /** A first program that means the same in both dialects is read again, in the one that has parts. */
  private async requireGringo(): Promise<void> {
    if ((await this.current()).session.grounder!.runtime.parsed.dialect === "gringo") return;
    const { input } = this;
    const hint = advice`write it in gringo's, and make the session with ${option("dialect", "gringo")}`;
    const refusal = inputError("incompatible", "a program in lparse's language cannot grow", hint);
    if (this.loader.dialectsDiffer || input.dialect === "lparse" || input.semantics) throw refusal;
    await this.readAgain({ dialect: "gringo" }).catch((error: unknown) => {
      throw error instanceof InputError ? refusal : error;
    });
  }

  private async readAgain(otherwise: Partial<Input>): Promise<Open> {
    const { input } = this;
    this.drop();
    this.input = { ...input, ...otherwise };
    return this.current().catch((error: unknown) => {
      this.input = input;
      throw error;
    });
  }

  private drop(): void {
    this.open?.session.dispose();
    this.open = undefined;
  }

  private async answer(job: SessionJob & { kind: "query" }): Promise<SentResult> {
    const { question, lazy, assumptions: assumed = {}, externals = {} } = job;
    const [settings, summary] = [settingsOf(question), new Summary()];
    const { session } = await (lazy === this.input.lazy ? this.current() : this.readAgain({ lazy }));
    const values = new Map(
      Object.entries(externals).map(([name, value]) => [externalNamed(name, session), `${value}` as const]),
    );
    const assumptions = (): number[] =>
      Object.entries(assumed).map(([atom, value]) => (value ? 1 : -1) * literalNamed(atom, session));
    const first = session.step;
    try {
      const solve: Parameters<typeof deliver>[0]["solve"] = (onAnswer) =>
        session.solve({ settings, summary, onAnswer, assumptions, values });
      return await deliver({ summary, question, grounder: session.grounder, solve }, this.channel);
    } finally {
      if (session.step > first) this.log({ kind: "steps", count: session.step - first });
      if (!session.grounder!.isWhole) this.drop();
    }
  }
}
