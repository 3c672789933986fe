import instantiate from "logic-solver/minisat.js";
import type { Control } from "../base/control.js";
import { MemoryError } from "../base/errors.js";
import { TRUE } from "../translate/theory.js";
import type { Verdict } from "./backend.js";
import { LoweredBackend } from "./lowered-backend.js";
import { shrinkCore } from "./shrink-core.js";

/** Goes past logic-solver's wrapper, which keeps a copy of every clause and prints when the heap is full. */
class MiniSat {
  readonly native = instantiate();
  private buffer = 0;
  private capacity = 0;

  constructor() {
    this.native.print = this.native.printErr = () => undefined;
    this.native._createTheSolver();
  }

  clause(literals: number[]): void {
    const { native } = this;
    if (literals.length >= this.capacity) {
      native._free(this.buffer);
      this.capacity = 2 * literals.length + 1;
      this.buffer = native._malloc(4 * this.capacity);
    }
    native.HEAP32.set(literals, this.buffer >> 2);
    native.HEAP32[(this.buffer >> 2) + literals.length] = 0;
    native._addClause(this.buffer);
  }
}

function withinHeap<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (typeof error !== "string") throw error;
    throw new MemoryError(
      "the problem does not fit MiniSat's fixed heap of 64 MB",
      "--backend=cadical and the default back end have no such limit",
    );
  }
}

/** This build assumes just one variable, so a selector variable implies the assumptions. */
export class MiniSatBackend extends LoweredBackend {
  private readonly solver: MiniSat;
  private selector = TRUE;
  private selected: readonly number[] = [];
  private failed: readonly number[] = [];

  constructor(seed: number, control: Control) {
    const solver = new MiniSat();
    super(solver, seed, control);
    this.solver = solver;
  }

  async solve(assumptions: readonly number[]): Promise<Verdict> {
    await this.control.pause();
    withinHeap(() => this.lowering.read(this.theory));
    if (!this.control.interruptibly(() => this.isSatisfiable(assumptions))) {
      this.failed = [...assumptions];
      return "unsatisfiable";
    }
    const { native } = this.solver;
    const solution = native._getSolution();
    this.keepModel((variable) => native.HEAP8[solution + variable - 1] === 0);
    return "satisfiable";
  }

  failedAssumptions(): number[] {
    return this.control.interruptibly(() => {
      const search = shrinkCore(this.failed);
      let step = search.next();
      while (!step.done) step = search.next(!this.isSatisfiable(step.value));
      return step.value;
    });
  }

  private isSatisfiable(assumptions: readonly number[]): boolean {
    this.calls++;
    return withinHeap(() => {
      this.select(assumptions);
      this.solver.native._ensureVar(this.variableCount);
      return this.solver.native._solveAssuming(this.selector) !== 0;
    });
  }

  private select(assumptions: readonly number[]): void {
    const { selected } = this;
    if (assumptions.length === selected.length && assumptions.every((literal, i) => literal === selected[i])) return;
    // Once the old selector is false, MiniSat deletes its clauses.
    if (this.selector !== TRUE) this.solver.clause([-this.selector]);
    this.selector = assumptions.length === 0 ? TRUE : this.lowering.circuit.newVariable();
    this.selected = [...assumptions];
    for (const literal of this.lowered(assumptions)) this.solver.clause([-this.selector, literal]);
  }
}
