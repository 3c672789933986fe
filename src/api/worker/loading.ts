import { InputError, type Diagnostic } from "../../base/errors.js";
import type { Work } from "../../base/features/names.js";
import { Misuse } from "../../extend/interpreter.js";
import { openProgram } from "../../extend/open.js";
import type { ScriptedProgram } from "../../extend/run.js";
import type { Surroundings } from "../../extend/scripts.js";
import { LAZINESS } from "../../ground/lazy/laziness.js";
import type { Profile } from "../../ground/profile.js";
import type { InputFile } from "../../load/decode.js";
import type { Host } from "../../load/load.js";
import type { Task } from "../../load/task.js";
import type { Input, LogEntry } from "../protocol.js";
import type { SourceFile } from "../types.js";
import type { Channel } from "./channel.js";
import { fetchLua, surroundingsOf } from "./extensions.js";
import { addFacts } from "./facts.js";

export { textOf } from "./facts.js";

export function asInput({ name, text }: SourceFile): InputFile {
  return { name, content: text };
}

/** Gets from the caller what the programs of one call or session need. It asks for each included file once. */
export class Loader {
  /** Keeps back what the caller has been told before. */
  isSilent = false;
  /** It has warned that the other dialect would read the program differently. */
  dialectsDiffer = false;
  private readonly included: Map<string, SourceFile | undefined>;
  private readonly lacking = new Map<string, { path: string; from: string }>();
  private unlogged: LogEntry["included"] = [];

  constructor(
    private readonly channel: Channel,
    private readonly scripting: Pick<Surroundings, "onCall"> = {},
    private readonly profile?: Profile,
    included: LogEntry["included"] = [],
  ) {
    this.included = new Map(included);
  }

  async load(input: Input, task: Task & { work: Work }): Promise<ScriptedProgram> {
    const { channel, profile, warn, include } = this;
    const { files, facts, predicates, constants, semantics, dialect, extensions, lazy = "never" } = input;
    const whole = { ...task, ...extensions, dialect, constants, semantics, predicates, laziness: LAZINESS[lazy] };
    const surroundings = {
      ...surroundingsOf(channel, input.hasFunctions),
      ...this.scripting,
    };
    const host: Host = { control: channel, profile, warn, include };
    if (facts.length > 0) host.extend = (parsed, sources) => addFacts(facts, parsed, sources);
    const loaded = await this.withIncludes(files, () => openProgram(files.map(asInput), whole, surroundings, host));
    if (!this.isSilent) channel.send({ kind: "dialect", dialect: loaded.dialect });
    return loaded;
  }

  /** The parser cannot wait for the caller, so it is run again when that has given the included files it lacked. */
  async withIncludes<T>(files: readonly SourceFile[], read: () => T): Promise<T> {
    const { channel, included, lacking } = this;
    for (;;) {
      await fetchLua([...files, ...[...included.values()].filter((file) => file !== undefined)], channel);
      try {
        const result = read();
        if (lacking.size === 0) return result;
      } catch (error) {
        if (!(error instanceof InputError) || lacking.size === 0) {
          lacking.clear();
          // A later call may have the file.
          for (const [key, file] of included) if (!file) included.delete(key);
          throw error;
        }
      }
      const wanted = [...lacking];
      lacking.clear();
      for (const [key, request] of wanted) {
        const file = await channel.ask({ kind: "include", ...request });
        included.set(key, file);
        if (file) this.unlogged.push([key, file]);
      }
    }
  }

  /** The files that have come since the last call of this. */
  newlyIncluded(): LogEntry["included"] {
    return this.unlogged.splice(0);
  }

  private readonly warn = (warning: Diagnostic): void => {
    this.dialectsDiffer ||= warning.code === "dialects-differ";
    if (this.lacking.size === 0 && !this.isSilent) this.channel.send({ kind: "warning", warning });
  };

  private readonly include: Host["include"] = (path, from) => {
    if (from === "") throw new Misuse("Control.load is not supported in the library", "use #include");
    const key = JSON.stringify([path, from]);
    const file = this.included.get(key);
    if (!this.included.has(key)) this.lacking.set(key, { path, from });
    return file && asInput(file);
  };
}
