import type { Control } from "../../base/control.js";
import { InputError, MemoryError, type Diagnostic } from "../../base/errors.js";
import { Misuse } from "../../extend/interpreter.js";
import type { ScriptedProgram } from "../../extend/run.js";
import { Scripts, type Surroundings } from "../../extend/scripts.js";
import { LAZINESS } from "../../ground/lazy/laziness.js";
import { Profile } from "../../ground/profile.js";
import type { InputFile } from "../../load/decode.js";
import { loadProgram, type Host, type LoadOptions, type ScriptRunner } from "../../load/load.js";
import { readValues } from "../../syntax/values/ground-terms.js";
import type { SourceMap } from "../../syntax/source.js";
import type { ParsedProgram } from "../../syntax/tree.js";
import type { Input } from "../protocol.js";
import { termText, type SymbolTerm, type Term } from "../../extend/terms.js";
import type { SourceFile } from "../types.js";
import type { Channel } from "./channel.js";
import { fetchLua, surroundingsOf } from "./extensions.js";

/** A caller's mistake that shows only once the dialect is known. */
export class UsageError extends Error {}

export function textOf(term: Term, { dialect }: Pick<ParsedProgram, "dialect">): string {
  try {
    return termText(term, dialect);
  } catch (error) {
    throw new UsageError((error as Error).message);
  }
}

/** The facts get a text of their own, for explanations to cite. No parser reads it. */
function addFacts(facts: readonly SymbolTerm[], parsed: ParsedProgram, sources: SourceMap): void {
  const { values, dialect, parts } = parsed;
  const lines = facts.map((fact) => `${textOf(fact, parsed)}.\n`);
  const text = lines.join("");
  let position = sources.baseOf({ name: "<facts>", text });
  for (const [i, atom] of readValues(text, dialect, values).entries()) {
    for (const cell of [values.functorOf(atom), values.arityOf(atom), ...values.argumentsOf(atom)])
      parts[0].facts.push(cell);
    parts[0].factPositions.push(position);
    position += lines[i].length;
  }
}

export function asInput({ name, text }: SourceFile): InputFile {
  return { name, content: text };
}

/** Reads programs for one call or one session. It asks the caller for each included file once. */
export class Loader {
  /** Keeps back what the caller has been told before. */
  isSilent = false;
  /** It has warned that the other dialect would read the program differently. */
  dialectsDiffer = false;
  private readonly included = new Map<string, SourceFile | undefined>();
  private readonly lacking = new Map<string, { path: string; from: string }>();

  /** Those of the program that was loaded last, which also run what is added to it. */
  private scripts: Scripts | undefined;

  constructor(
    private readonly channel: Channel,
    private readonly scripting: Pick<Surroundings, "runsMain" | "onCall"> = {},
    private readonly profile = new Profile(),
  ) {}

  async load(input: Input, options: LoadOptions = {}): Promise<ScriptedProgram> {
    await fetchLua(input.files, this.channel);
    const loaded = await this.inEitherDialect(input, { ...options, laziness: LAZINESS[input.lazy ?? "never"] });
    if (!this.isSilent) this.channel.send({ kind: "dialect", dialect: loaded.dialect });
    return loaded;
  }

  /** The parser cannot wait for the caller, so it is run again when that has given the included files it lacked. */
  async withIncludes<T>(read: (host: Host & { control: Control }) => T): Promise<T> {
    const { channel, included, lacking, profile } = this;
    const warn = (warning: Diagnostic): void => {
      this.dialectsDiffer ||= warning.code === "dialects-differ";
      if (lacking.size === 0 && !this.isSilent) channel.send({ kind: "warning", warning });
    };
    const include: Host["include"] = (path, from) => {
      if (from === "") throw new Misuse("Control.load is not supported in the library", "use #include");
      const key = JSON.stringify([path, from]);
      const file = included.get(key);
      if (!included.has(key)) lacking.set(key, { path, from });
      return file && asInput(file);
    };
    const scripts: ScriptRunner = { attach: (parsed, sources) => this.scripts!.attach(parsed, sources) };
    for (;;) {
      try {
        const result = this.namingTheRule(() => read({ control: channel, profile, warn, include, scripts }));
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
      for (const [key, file] of wanted) included.set(key, await channel.ask({ kind: "include", ...file }));
      await fetchLua(
        [...included.values()].filter((file) => file !== undefined),
        channel,
      );
    }
  }

  namingTheRule<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw error instanceof MemoryError
        ? new MemoryError(error.message, error.hint, this.profile.currentPlace)
        : error;
    }
  }

  /** Facts may have strings that only gringo's language can write. That decides if the program leaves the dialect open. */
  private async inEitherDialect(input: Input, options: LoadOptions): Promise<ScriptedProgram> {
    const { files, facts, constants, semantics, dialect } = input;
    const extend: Host["extend"] = facts.length > 0 ? (parsed, sources) => addFacts(facts, parsed, sources) : undefined;
    const predicates = [...new Set(facts.map(({ name }) => name))];
    const surroundings = surroundingsOf(this.channel, input.hasFunctions);
    Object.assign(surroundings, this.scripting);
    const readAs = (dialect: Input["dialect"]): Promise<ScriptedProgram> =>
      this.withIncludes((host) => {
        const scripts = (this.scripts = new Scripts(surroundings, { ...host, extend }));
        const all = { ...options, ...input.extensions, dialect, constants, semantics, predicates };
        return { ...loadProgram(files.map(asInput), all, scripts.host), scripts };
      });
    try {
      return await readAs(dialect);
    } catch (error) {
      if (!(error instanceof UsageError) || dialect === "lparse") throw error;
      return readAs("gringo").catch((second: unknown) => {
        throw second instanceof InputError ? error : second;
      });
    }
  }
}
