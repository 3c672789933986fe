import type { Control } from "../base/control.js";
import type { Theory } from "../translate/theory.js";
import type { Verdict } from "./backend.js";
import { BlockingBackend } from "./blocking-backend.js";
import type { WsatSettings } from "./engine-settings.js";
import { WasmInstance } from "./wasm-instance.js";

/** wasm/wsat/api.cc describes these. */
interface WsatExports {
  configure(seed: number, skc: boolean, noise: number, doubleFlips: boolean): void;
  addRecords(variableCount: number, records: number, length: number, weights: number): void;
  prepare(assumptions: number, count: number): number;
  startTry(afresh: boolean): void;
  walk(flips: number): number;
  unsatisfiedClauses(): number;
  model(): number;
  virtualCount(variable: number, make: boolean): number;
}

export type WsatInstance = WasmInstance<WsatExports>;

/** Liu's 2,000,000 flips would keep a small program without answer sets waiting for seconds. */
const MOST_DEFAULT_FLIPS = 2_000_000;
const FLIPS_PER_VARIABLE = 5000;
/** Taking in a theory of this many integers may overrun a limit. */
const LARGE_THEORY = 2 ** 20;

/** Hands over the theory's new records. The result is the number of variables to search, or -1 if it is hopeless. */
export function prepareSearch(wasm: WsatInstance, theory: Theory, assumptions: readonly number[]): number {
  const arrays = [theory.records.view(), theory.weights.view(), Int32Array.from(assumptions)];
  theory.drain();
  return wasm.withArrays(arrays, (records, weights, assumed) => {
    wasm.exports.addRecords(theory.variableCount, records, arrays[0].length, weights);
    return wasm.exports.prepare(assumed, assumptions.length);
  });
}

/** The local search wsat(wa) (Liu 2006, chapter 4). It finds models, and refutes nothing. */
export class WsatBackend extends BlockingBackend {
  private readonly wasm: WsatInstance = new WasmInstance("wsat");
  private flips = 0;
  private tries = 0;

  constructor(
    private readonly settings: WsatSettings,
    seed: number,
    private readonly control: Control,
  ) {
    super();
    this.wasm.exports.configure(seed, settings.heuristic === "skc", settings.noise, settings.doubleFlips);
  }

  async solve(assumptions: readonly number[]): Promise<Verdict> {
    await this.control.pause();
    const prepare = (): number => prepareSearch(this.wasm, this.theory, assumptions);
    const variables = this.theory.records.length < LARGE_THEORY ? prepare() : this.control.interruptibly(prepare);
    if (variables < 0) return "unknown";
    const flips =
      this.settings.flips ?? Math.min(FLIPS_PER_VARIABLE * variables, Math.max(MOST_DEFAULT_FLIPS, 100 * variables));
    for (let attempt = 0; attempt < this.settings.tries; attempt++) {
      // The last model is usually a few flips from one that also meets the new constraints.
      if (!(await this.tryOnce(attempt > 0, flips))) continue;
      this.assignment = this.wasm.bytes(this.wasm.exports.model(), this.theory.variableCount + 1).slice();
      return "satisfiable";
    }
    return "unknown";
  }

  failedAssumptions(): number[] {
    throw new Error("local search refutes nothing, so it has no core");
  }

  statistics(): Record<string, number> {
    return { Tries: this.tries, Flips: this.flips };
  }

  private async tryOnce(afresh: boolean, flips: number): Promise<boolean> {
    const { exports } = this.wasm;
    this.tries++;
    exports.startTry(afresh);
    for (const end = this.flips + flips; this.flips < end && exports.unsatisfiedClauses() > 0;) {
      this.flips += exports.walk(end - this.flips);
      await this.control.pause(() => `try ${this.tries}: ${exports.unsatisfiedClauses()} clauses unsatisfied`);
    }
    return exports.unsatisfiedClauses() === 0;
  }
}
