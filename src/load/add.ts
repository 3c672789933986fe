import type { Control } from "../base/control.js";
import { inputError } from "../base/errors.js";
import { warnOfUndefinedAtoms } from "../ground/undefined-atoms.js";
import { parseGringo } from "../syntax/gringo/parser.js";
import { Reporter } from "../syntax/reporter.js";
import type { LparseFlags } from "../syntax/settings.js";
import { SourceMap, type Source } from "../syntax/source.js";
import { ParsedProgram, Part } from "../syntax/tree.js";
import { decode, type InputFile } from "./decode.js";
import { runScripts, type Host, type SourceProgram } from "./load.js";

/** More text in gringo's language for a program that is loaded already. */
export class Addition {
  private readonly sources: Source[];
  private readonly included = new Map<string, Source | undefined>();
  private readonly changesShown: boolean;

  /** Reads the text on its own, so that a syntax error leaves the program as it is. */
  constructor(
    files: readonly InputFile[],
    private readonly host: Host & { control: Control },
    flags: LparseFlags = {},
  ) {
    this.sources = files.map((file) => decode(file, host.decompress));
    const alone = new ParsedProgram("gringo", { ...flags });
    const reporter = new Reporter(new SourceMap(), ["none"]);
    this.parse(alone, reporter);
    reporter.flush(() => undefined);
    if (alone.incremental)
      throw inputError("incompatible", "<incmode> cannot be added later", "include it in the first program");
    this.changesShown = !alone.showByDefault || alone.visibility.size > 0;
  }

  /** Gives the grounder the parts. What stands before any `#program` goes into `part`. */
  addTo({ grounder, defined }: SourceProgram, part = new Part("base", [])): void {
    const { parsed, reporter } = grounder.runtime;
    const { parts } = parsed;
    // The parser writes to the first part until it meets a `#program`.
    const [first] = parts;
    parts[0] = part;
    const known = parts.push(part) - 1;
    try {
      grounder.reporting(() => this.parse(parsed, reporter));
    } finally {
      parts[0] = first;
    }
    grounder.reporting(() => runScripts(parsed, reporter, this.host));
    const scope = { parts: parts.slice(known), defined, onRequest: true };
    grounder.reporting(() => warnOfUndefinedAtoms(parsed, reporter, this.host.control, scope));
    if (this.changesShown) grounder.renewOutputs();
  }

  private parse(program: ParsedProgram, reporter: Reporter): void {
    const { host, included } = this;
    const include = (path: string, from: string): Source | undefined => {
      const key = JSON.stringify([path, from]);
      const file = included.has(key) ? undefined : host.include?.(path, from);
      if (!included.has(key)) included.set(key, file && decode(file, host.decompress));
      return included.get(key);
    };
    parseGringo(this.sources, [], { program, reporter, control: host.control, include, open: [], seen: new Set() });
  }
}
