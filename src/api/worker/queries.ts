import { asSource, toStep } from "../../analyse/subject.js";
import { InputError, inputError } from "../../base/errors.js";
import { Addition } from "../../load/add.js";
import type { LoadedProgram } from "../../load/load.js";
import { Summary } from "../../solve/summary.js";
import type { Input, SentResult, SessionJob, Steering } from "../protocol.js";
import type { SourceFile } from "../types.js";
import type { Channel } from "./channel.js";
import { fetchLua, Transcript } from "./extensions.js";
import { asInput, Loader, textOf } from "./loading.js";
import { NamedSession } from "./named-session.js";
import { deliver, settingsOf } from "./solving.js";

type Change = (session: NamedSession) => void;

/**
 * The jobs of a library session. Grounding that fails leaves half a step behind, so the session is then dropped, and
 * the next job makes it again from the changes that succeeded.
 */
export class Queries {
  private session: NamedSession | undefined;
  private readonly history: Change[] = [];
  private readonly transcript = new Transcript();
  private readonly loader: Loader;
  private isOpened = false;

  constructor(
    private input: Input,
    private readonly steering: Steering,
    private readonly channel: Channel,
  ) {
    this.loader = new Loader(channel, { onCall: (call) => this.transcript.note(call) });
  }

  async perform(job: SessionJob | { kind: "open" }): Promise<SentResult | undefined> {
    if (job.kind === "add") await this.requireGringo();
    const session = await this.current();
    if (job.kind === "query") return this.answer(session, job);
    if (job.kind === "add") await this.add(session, job.files);
    else if (job.kind === "groundParts") {
      for (const part of job.parts) session.requestFor(part);
      this.change(session, (each) => each.ground(job.parts.map((part) => each.requestFor(part))));
    } else if (job.kind === "release") {
      const name = typeof job.atom === "string" ? job.atom : textOf(job.atom, session.grounder.runtime.parsed);
      session.externalNamed(name);
      this.change(session, (each) => each.release(each.externalNamed(name)));
    }
    this.announceExternals(session);
    return undefined;
  }

  private async current(): Promise<NamedSession> {
    if (this.session) return this.session;
    const { loader, channel } = this;
    loader.isSilent = this.isOpened;
    this.transcript.rewind();
    try {
      let loaded: LoadedProgram = await loader.load(this.input, { setsExternals: true, growsOnRequest: true });
      if (!loaded.grounder) loaded = await toStep(loaded, undefined, channel);
      const session = new NamedSession(asSource(loaded, channel), channel);
      for (const change of this.history) change(session);
      this.transcript.keep();
      this.isOpened = true;
      return (this.session = session);
    } finally {
      loader.isSilent = false;
    }
  }

  /** A first program that means the same in both dialects is read again, in the one that has parts. */
  private async requireGringo(): Promise<void> {
    const { dialect } = (await this.current()).grounder.runtime.parsed;
    if (dialect === "gringo") return;
    const { input } = this;
    const hint = `write it in gringo's, and make the session with dialect: "gringo"`;
    const refusal = inputError("invalid-atom", "a program in lparse's language cannot grow", hint);
    if (this.loader.dialectsDiffer || input.dialect === "lparse" || input.semantics) throw refusal;
    this.drop();
    this.input = { ...input, dialect: "gringo" };
    await this.current().catch((error: unknown) => {
      this.input = input;
      throw error instanceof InputError ? refusal : error;
    });
  }

  private async add(session: NamedSession, files: readonly SourceFile[]): Promise<void> {
    await fetchLua(files, this.channel);
    const addition = await this.loader.withIncludes((host) => new Addition(files.map(asInput), host));
    this.change(session, (each) => {
      addition.addTo(each.source);
      each.ground([["base"]]);
    });
  }

  private change(session: NamedSession, change: Change): void {
    try {
      this.loader.namingTheRule(() => change(session));
    } catch (error) {
      this.drop();
      throw error;
    }
    this.history.push(change);
    this.transcript.keep();
  }

  private drop(): void {
    this.session?.dispose();
    this.session = undefined;
  }

  private async answer(session: NamedSession, job: SessionJob & { kind: "query" }): Promise<SentResult> {
    const { task, assumptions: assumed = {}, externals = {} } = job;
    const values = new Map(
      Object.entries(externals).map(([name, value]) => [session.externalNamed(name), `${value}` as const]),
    );
    const assumptions = (): number[] =>
      Object.entries(assumed).map(([atom, value]) => (value ? 1 : -1) * session.literalOf(atom));
    const [settings, summary] = [settingsOf(task, this.steering), new Summary()];
    const { dialect } = session.grounder.runtime.parsed;
    const first = session.step;
    try {
      return await deliver(
        {
          summary,
          task,
          dialect,
          solve: (onAnswer) => session.solve({ settings, summary, onAnswer, assumptions, values }),
        },
        this.channel,
      );
    } finally {
      for (let step = first; step < session.step; step++) this.history.push((each) => each.groundNextStep());
      if (!session.grounder.isWhole) this.drop();
      else if (session.step > first) {
        this.transcript.keep();
        this.announceExternals(session);
      }
    }
  }

  private announceExternals(session: NamedSession): void {
    this.channel.send({ kind: "externals", names: session.externalNames() });
  }
}
