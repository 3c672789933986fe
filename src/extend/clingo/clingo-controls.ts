import type { Control } from "../../base/control.js";
import type { Diagnostic } from "../../base/errors.js";
import { formatDiagnostic } from "../../base/diagnostics.js";
import { kindOf, type WarningKind } from "../../base/warnings.js";
import { loadProgram, type Host, type SourceProgram } from "../../load/load.js";
import { DEFAULT_SETTINGS } from "../../solve/settings.js";
import { Summary } from "../../solve/summary.js";
import { unsupported, type Request } from "../interpreter.js";
import { readArguments } from "./configuration.js";
import { ClingoControl, type Setup } from "./clingo-control.js";

type Operations = Record<string, (...args: unknown[]) => unknown>;

const MAIN = 0;

/** The members of clingo's `MessageCode`. */
const MESSAGE_CODES: Record<WarningKind, string> = {
  "atom-undefined": "AtomUndefined",
  "operation-undefined": "OperationUndefined",
  "file-included": "FileIncluded",
  "global-variable": "GlobalVariable",
  other: "Other",
};

/** The `Control` objects of a program's scripts, by number. A request names the operation, and then the number. */
export class ClingoControls {
  private readonly open = new Map<number, ClingoControl>();
  private count = 0;

  constructor(
    private readonly host: Host & { control: Control },
    private readonly log: (id: number, code: string, message: string) => void,
  ) {}

  openMain(loaded: SourceProgram, setup: Setup): ClingoControl {
    return this.open.set(MAIN, new ClingoControl(loaded, setup, this.host)).get(MAIN)!;
  }

  serve([operation, ...args]: Request): unknown {
    if (operation === "create") return this.create(...(args as Parameters<ClingoControls["create"]>));
    const control = this.open.get(args[0] as number)!;
    const owner = [control, control.call, control.atoms, control.configuration, control.backend].find(
      (each) => each && operation in each,
    );
    if (!owner) throw unsupported(operation);
    return (owner as unknown as Operations)[operation](...args.slice(1));
  }

  async wait(request: Request): Promise<unknown> {
    return this.serve(request);
  }

  async dispose(): Promise<void> {
    for (const control of this.open.values()) await control.dispose();
    this.open.clear();
  }

  /** Makes an empty program, whose answers only the script sees. `dropped` are those that it has let go of. */
  private create(words: string[], hasLogger: boolean, messageLimit: number, dropped: number[]): number {
    for (const id of dropped) {
      void this.open.get(id)?.dispose();
      this.open.delete(id);
    }
    const id = ++this.count;
    const { constants, warnings, assignments } = readArguments(words);
    const { scripts, warn } = this.host;
    let messages = 0;
    const log = (warning: Diagnostic): void => {
      if (++messages > messageLimit) return;
      if (hasLogger) this.log(id, MESSAGE_CODES[kindOf(warning.code)], formatDiagnostic(warning));
      else warn?.(warning);
    };
    const host: typeof this.host = {
      ...this.host,
      profile: undefined,
      extend: undefined,
      warn: log,
      scripts: { attach: (parsed, sources) => scripts!.attach(parsed, sources) || true },
    };
    const loaded = loadProgram([], { work: "solve", dialect: "gringo", constants, warnings }, host) as SourceProgram;
    const control = new ClingoControl(loaded, { settings: DEFAULT_SETTINGS, summary: new Summary() }, host);
    this.open.set(id, control);
    for (const [key, value] of assignments) control.configuration.configure(key, value);
    return id;
  }
}
