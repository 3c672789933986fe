import { UNLIMITED, type Control } from "../base/control.js";
import { InputError, inputError, type Diagnostic, type Place } from "../base/errors.js";
import type { Use } from "../base/features/features.js";
import type { Host, ScriptRunner } from "../load/load.js";
import { Fault } from "../syntax/limits.js";
import { placeIn, type Source, type SourceMap } from "../syntax/source.js";
import type { ParsedProgram, Script } from "../syntax/tree.js";
import type { Value } from "../syntax/values/values.js";
import { ClingoControls } from "./clingo/clingo-controls.js";
import {
  Misuse,
  unsupported,
  type Failure,
  type Interpreter,
  type Order,
  type Report,
  type Request,
  type Serve,
} from "./interpreter.js";
import type { Term } from "./terms.js";
import { parseTerm, termOfValue, valueOfTerm } from "./values.js";

type Language = Script["language"];

export interface Surroundings {
  /** May throw a `Misuse` that says why the language is not to be had. */
  start(language: Language, serve: Serve): Interpreter;
  functions?: Interpreter;
  print(text: string, isError: boolean): void;
  /** Gives some more of standard input, and nothing at its end. */
  read?(): string | undefined;
  /** Told each call, with its values. */
  onCall?(text: string): void;
}

/** A script that has run, and the lines of its file that it takes. */
interface Placed {
  source: Source;
  start: Place;
  lastLine: number;
}

const LONGEST_CALL = 100;

/** The scripts and functions of one program, with an interpreter for each language that they use. */
export class Scripts implements ScriptRunner {
  readonly host: Host & { control: Control };
  readonly controls: ClingoControls;
  /** The interpreter that defines `main`. */
  private main: { interpreter: Interpreter; place: Place } | undefined;
  private readonly interpreters = new Map<Language, Interpreter>();
  private readonly placed: Placed[] = [];
  /** The one whose request is being served. It is asked for a function before the other, since it may have given a context. */
  private asking: Interpreter | undefined;

  constructor(
    private readonly surroundings: Surroundings,
    host: Host,
  ) {
    this.host = { ...host, control: host.control ?? UNLIMITED, scripts: this };
    this.controls = new ClingoControls(this.host, (...entry) => void this.result(this.asking!, ["log", ...entry]));
  }

  get hasMain(): boolean {
    return this.main !== undefined;
  }

  attach(parsed: ParsedProgram, sources: SourceMap): Use | boolean {
    parsed.functions = (name, args, at) => this.call(name, args, parsed, () => sources.place(at));
    for (const script of parsed.scripts.splice(0)) this.run(script, sources);
    return this.main ? { place: this.main.place } : false;
  }

  /** Pre: `hasMain`, and `controls` has the program. */
  async runMain(): Promise<void> {
    const main = this.main!.interpreter;
    let report = this.obey(main, ["main"]);
    while (report[0] === "wait") {
      const [, ...request] = report;
      this.asking = main;
      const reply = await this.controls.wait(request).catch((error: unknown) => this.blame(main, error));
      report = this.obey(main, ["resume", reply]);
    }
    this.resultOf(report);
  }

  close(): void {
    for (const interpreter of this.interpreters.values()) interpreter.close?.();
  }

  private run({ language, code, at, codeAt }: Script, sources: SourceMap): void {
    const start = sources.place(at);
    const { line, file } = sources.place(codeAt);
    const padded = "\n".repeat(line - 1) + code.replace(/^[ \t]+/, "");
    this.placed.push({ source: sources.locate(at)[0], start, lastLine: padded.split("\n").length });
    const interpreter = this.interpreterFor(language, start);
    this.result(interpreter, ["run", padded, file]);
    if (!this.main && this.result(interpreter, ["defines", "main"])) this.main = { interpreter, place: start };
  }

  private interpreterFor(language: Language, place: Place): Interpreter {
    const { interpreters, surroundings } = this;
    const serve: Serve = (request) => this.serve(interpreters.get(language)!, request);
    try {
      if (!interpreters.has(language)) interpreters.set(language, surroundings.start(language, serve));
      return interpreters.get(language)!;
    } catch (error) {
      throw error instanceof Misuse ? inputError(error.code, error.message, error.hint, place) : error;
    }
  }

  private call(name: string, args: readonly Value[], parsed: ParsedProgram, place: () => Place): Value[] | undefined {
    const { functions, onCall } = this.surroundings;
    const terms = args.map((arg) => termOfValue(arg, parsed));
    const texts = (values: readonly Value[]): string => values.map((value) => parsed.values.text(value)).join();
    const failure = (cause: string, hint?: string): Diagnostic => {
      const message = `the call ${`${name}(${texts(args)})`.slice(0, LONGEST_CALL)} has failed: ${cause}`;
      return { severity: "error", code: "script-failed", message, hint, place: place() };
    };
    for (const interpreter of new Set([functions, this.asking, ...this.interpreters.values()])) {
      const report = interpreter && this.obey(interpreter, ["call", name, terms]);
      if (report?.[0] === "failed") {
        const raised = report[2] ? [{ ...this.diagnostic(report), message: "it was raised here" }] : [];
        throw new InputError([failure(report[1]), ...raised]);
      }
      if (!report?.[1]) continue;
      try {
        const values = (report[1] as Term[]).map((term) => valueOfTerm(term, parsed));
        onCall?.(`${name}(${texts(args)}) = ${texts(values)}`);
        return values;
      } catch (error) {
        if (!(error instanceof Misuse || error instanceof TypeError)) throw error;
        throw new InputError([failure(error.message)]);
      }
    }
    return undefined;
  }

  private serve(interpreter: Interpreter, request: Request): unknown {
    const [operation, text, isError] = request as [string, string, boolean];
    const { asking } = this;
    this.asking = interpreter;
    try {
      if (operation === "print") return this.surroundings.print(text, isError);
      if (operation === "read") return this.read();
      if (operation === "refuse") throw unsupported(text);
      return operation === "parse" ? parseTerm(text) : this.controls.serve(request);
    } catch (error) {
      return this.blame(interpreter, error);
    } finally {
      this.asking = asking;
    }
  }

  private read(): string | undefined {
    if (!this.surroundings.read)
      throw new Misuse("there is no standard input here", "give the data as facts", "unsupported");
    return this.surroundings.read();
  }

  /** Gives an error the line of the request that has caused it, unless it has a place in the program. */
  private blame(interpreter: Interpreter, error: unknown): never {
    const [only] = error instanceof InputError ? error.diagnostics : [];
    const fault = error instanceof Misuse || error instanceof Fault ? error : only?.place ? undefined : only;
    if (!fault) throw error;
    const [file, line] = this.result(interpreter, ["where"]) as [string?, number?];
    throw inputError(fault.code, fault.message, fault.hint, this.place(file, line));
  }

  private obey(interpreter: Interpreter, order: Order): Report {
    return this.host.control.interruptibly(() => interpreter.obey(order));
  }

  private result(interpreter: Interpreter, order: Order): unknown {
    return this.resultOf(this.obey(interpreter, order));
  }

  private resultOf(report: Report): unknown {
    if (report[0] === "failed") throw new InputError([this.diagnostic(report)]);
    return report[1];
  }

  private diagnostic([, message, file, line]: Failure): Diagnostic {
    return {
      severity: "error",
      code: "script-failed",
      message: `the script has failed: ${message}`,
      place: this.place(file, line),
    };
  }

  /** The first word of a line of a script, or else the start of the last script. */
  private place(file: string | undefined, line = 0): Place | undefined {
    const { placed } = this;
    const script = placed.findLast(
      ({ start, lastLine }) => start.file === file && start.line <= line && line <= lastLine,
    );
    if (!script) return placed.at(-1)?.start;
    const lines = script.source.text.split("\n", line);
    return placeIn(script.source, lines.join("\n").length - lines.at(-1)!.trimStart().length);
  }
}
