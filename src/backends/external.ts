import type { Control } from "../base/control.js";
import { InputError, inputError } from "../base/errors.js";
import { dimacsLines } from "../formats/write/dimacs.js";
import { opbLines } from "../formats/write/opb.js";
import { runOnFile, type Ending } from "../platform/solver-process.js";
import { Formula } from "../translate/formula.js";
import type { Verdict } from "./backend.js";
import type { ExternalSettings } from "./engine-settings.js";
import { LoweredBackend } from "./lowered-backend.js";
import { shrinkCore } from "./shrink-core.js";
import { excerpt, SolverReply } from "./solver-reply.js";

/** Solvers exit with 0, or with the competitions' code for their verdict. At a limit, clasp adds 1 and CryptoMiniSat has 15. */
const EXIT_CODES: Record<Verdict, number[]> = {
  satisfiable: [0, 10, 11, 30],
  unsatisfiable: [0, 20],
  unknown: [0, 1, 15],
};

function faultOf(reply: SolverReply, { code, signal, errorText }: Ending): string | undefined {
  const remark = errorText.trim().split("\n").at(-1) || reply.lastRemark;
  const lastWords = remark ? `; it said ${excerpt(remark)}` : "";
  if (reply.fault) return reply.fault;
  if (code === null) return `was ended by ${signal}${lastWords}`;
  if (!reply.verdict) return `exited with code ${code} and no 's' line${lastWords}`;
  if (EXIT_CODES[reply.verdict].includes(code)) return undefined;
  return `answered ${reply.verdict.toUpperCase()} but exited with code ${code}${lastWords}`;
}

/** Runs a command on the whole formula for each call. Its models are checked; its refutations cannot be. */
export class ExternalBackend extends LoweredBackend {
  private readonly formula: Formula;
  private failed: number[] = [];
  /** Shrinking a core takes many runs, so it begins only once the caller has shown that it uses cores. */
  private coresWanted = false;
  /** MiniSat gives its model only in a file that is named after the formula's. */
  private needsResultFile: boolean;
  /** No OPB header suits all solvers, so one that refuses its first file gets the other. */
  private needsStrictHeader = false;

  constructor(
    private readonly settings: ExternalSettings,
    seed: number,
    control: Control,
  ) {
    const formula = new Formula();
    super(formula.target(settings.format), seed, control);
    this.formula = formula;
    this.needsResultFile = /(^|[\\/])minisat2?$/.test(settings.command[0]);
  }

  async solve(assumptions: readonly number[]): Promise<Verdict> {
    this.lowering.read(this.theory);
    const verdict = await this.ask(assumptions);
    if (verdict === "unsatisfiable") this.failed = this.coresWanted ? await this.shrunk(assumptions) : [...assumptions];
    return verdict;
  }

  failedAssumptions(): number[] {
    this.coresWanted = true;
    return this.failed;
  }

  private async shrunk(assumptions: readonly number[]): Promise<number[]> {
    const search = shrinkCore(assumptions);
    let step = search.next();
    while (!step.done) step = search.next((await this.ask(step.value)) === "unsatisfiable");
    return step.value;
  }

  private async ask(assumptions: readonly number[]): Promise<Verdict> {
    this.calls++;
    const { formula, variableCount } = this;
    const { command, format } = this.settings;
    const file = { formula, variableCount, units: this.lowered(assumptions) };
    const input =
      format === "opb"
        ? { name: "formula.opb", lines: opbLines(file, undefined, this.needsStrictHeader) }
        : { name: "formula.cnf", lines: dimacsLines(file) };
    const reply = new SolverReply(variableCount);
    const onLine = (line: string): boolean => (reply.read(line), reply.fault === undefined);
    const ending = await runOnFile(command, input, onLine, this.control, this.needsResultFile);
    reply.end(ending.code, ending.resultText);
    const fault = faultOf(reply, ending);
    if (fault && format === "opb" && this.calls === 1 && ending.code !== null) {
      this.needsStrictHeader = true;
      return this.ask(assumptions).catch((error: unknown) => {
        throw error instanceof InputError ? this.failure(fault) : error;
      });
    }
    if (fault) throw this.failure(fault);
    if (reply.verdict !== "satisfiable") return reply.verdict ?? "unknown";
    if (reply.isInformal && !reply.values.some(Boolean) && !this.needsResultFile) {
      this.needsResultFile = true;
      return this.ask(assumptions);
    }

    // Solvers may leave out the variables that no constraint mentions.
    const holds = (literal: number): boolean => (reply.values[Math.abs(literal)] === 1) === literal > 0;
    if (!reply.values.some(Boolean)) throw this.failure("answered SATISFIABLE but gave no values in 'v' lines");
    if (!file.units.every(holds) || !formula.isSatisfiedBy(holds)) {
      throw this.failure("gave values that are no model of the formula");
    }
    this.keepModel(holds);
    return "satisfiable";
  }

  private failure(fault: string): Error {
    const { command, format } = this.settings;
    return inputError(
      "solver-failed",
      `the external solver '${command[0]}' ${fault}`,
      `it must read the ${format.toUpperCase()} file named last on its command line (see --external-format), ` +
        "and print 's' and 'v' lines as in the SAT and PB competitions",
    );
  }
}
