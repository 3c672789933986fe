import type { Cadical, CadicalModule } from "cadical-wasm";
import type { Control } from "../base/control.js";
import { MemoryError } from "../base/errors.js";
import type { Verdict } from "./backend.js";
import { LoweredBackend } from "./lowered-backend.js";

/** Most incremental calls end within this many conflicts, and so are spared the cost of being interruptible. */
const QUICK_CONFLICTS = 300;
const MOST_CONFLICTS = 2 ** 31 - 1;
const MOST_SEED = 2e9;

let sharedModule: Promise<CadicalModule> | undefined;

class CadicalBackend extends LoweredBackend {
  private failed: number[] = [];
  /** What a checkpoint threw during the search. It must not unwind through CaDiCaL. */
  private stop: unknown;
  private abandoned = false;

  constructor(
    private readonly solver: Cadical,
    seed: number,
    control: Control,
  ) {
    super({ clause: (literals) => solver.addClause(literals) }, seed, control);
    solver.setTerminate(() => {
      try {
        control.checkpoint(() => `CaDiCaL is searching, in call ${this.calls}`);
      } catch (error) {
        this.stop = error;
      }
      return this.stop !== undefined;
    });
  }

  async solve(assumptions: readonly number[], conflictBudget = Infinity): Promise<Verdict> {
    await this.control.pause();
    this.calls++;
    try {
      this.lowering.read(this.theory);
      this.solver.ensureVars(this.variableCount);
      return this.search(assumptions, conflictBudget);
    } catch (error) {
      if (!(error instanceof WebAssembly.RuntimeError)) throw error;
      this.abandon();
      throw new MemoryError("CaDiCaL has run out of WebAssembly memory", "the default back end needs less");
    }
  }

  failedAssumptions(): number[] {
    return this.failed;
  }

  override dispose(): void {
    super.dispose();
    if (!this.abandoned) this.solver.dispose();
  }

  /** Many short slices would do harm, since each call starts CaDiCaL's schedule of search modes afresh. */
  private search(assumptions: readonly number[], conflictBudget: number): Verdict {
    const literals = this.lowered(assumptions);
    const run = (conflicts: number): Verdict =>
      this.solver.solve({ assumptions: literals, conflicts: conflicts > MOST_CONFLICTS ? undefined : conflicts });
    this.stop = undefined;
    let verdict = run(Math.min(conflictBudget, QUICK_CONFLICTS));
    if (verdict === "unknown" && conflictBudget > QUICK_CONFLICTS && !this.stop) {
      try {
        verdict = this.control.interruptibly(() => run(conflictBudget - QUICK_CONFLICTS));
      } catch (error) {
        this.abandon();
        throw error;
      }
    }
    if (this.stop) throw this.stop;
    if (verdict === "satisfiable") this.keepModel((variable) => this.solver.value(variable));
    if (verdict === "unsatisfiable") this.failed = assumptions.filter((_, i) => this.solver.failed(literals[i]));
    return verdict;
  }

  /** A call that ends half-way may leave the module's heap in any state. */
  private abandon(): void {
    this.abandoned = true;
    sharedModule = undefined;
  }
}

export async function createCadical(seed: number, control: Control): Promise<LoweredBackend> {
  // An ES module, which the CommonJS bundle can load only so.
  const { Cadical, createModule } = await import("cadical-wasm");
  sharedModule ??= createModule({ print: () => undefined, printErr: () => undefined });
  // Most atoms of an answer set are false. The search for lucky phases would be repeated in every call.
  const options = { quiet: true, phase: false, lucky: false, seed: seed % MOST_SEED };
  return new CadicalBackend(new Cadical(await sharedModule, options), seed, control);
}
