import { inputError } from "../../base/errors.js";
import { nearest } from "../../base/spelling.js";
import type { WeightedSum } from "../../translate/theory.js";
import { WasmInstance } from "../wasm-instance.js";

/** wasm/core/api.cc describes these. */
interface CoreExports {
  optionTable(): number;
  setOption(index: number, value: number): void;
  counterLabels(): number;
  counter(index: number): number;
  originTable(): number;
  listenToDerivations(): void;
  addTheory(variables: number, records: number, length: number, weights: number): void;
  watchLoops(graph: number, weights: number): void;
  checkMinimality(copies: number, copyCount: number, kept: number, keptCount: number): void;
  addTesterTheory(variables: number, records: number, length: number, weights: number): void;
  hint(literal: number, setsPhase: boolean, activity: number): void;
  prefer(statements: number, length: number): void;
  keep(literals: number, count: number): void;
  assume(literals: number, count: number): void;
  aim(literals: number, weights: number, count: number, assumptions: number, assumed: number): void;
  reach(): number;
  ticks(): number;
  search(conflicts: number, ticks: number): Status;
  model(): number;
  failedAssumptions(): number;
  failedCount(): number;
  isLastModel(): number;
  excludeModel(): void;
  skipModels(count: number): number;
  excludeProjection(variables: number, count: number): void;
  heapEnd(): number;
  isPreprocessed(): number;
  joinPortfolio(member: number): void;
  receive(clauses: number, length: number): void;
  adoptModel(model: number, count: number): void;
  adoptFailure(literals: number, count: number): void;
  plan(gapOfCores: number, leastGap: number, hasRunOut: boolean): number;
  failingSubsets(literals: number, count: number): number;
  takeOffers(): number;
  question(): number;
  reply(): number;
}

/** Its place in the table of counters. */
const CONFLICTS = 1;
export const NO_LIMIT = 2 ** 53;

export enum Status {
  Paused,
  Satisfiable,
  Unsatisfiable,
}

export interface CoreOption {
  name: string;
  fallback: number;
  least: number;
  most: number;
  help: string;
}

/** Values for the options of wasm/core/options.h, by name. */
export type Tuning = Readonly<Record<string, number>>;

/** A constraint that has come to hold: the weights of the true literals reach the degree. */
export interface Derived {
  id: number;
  /** Its label and its standing, as wasm/core/derive/origin.h has them. */
  origin: { label: string; standing: "program" | "optimal" | "query" | "asserted" | "justified" };
  /** A variable of search's own is 0. */
  literals: number[];
  weights: bigint[];
  degree: bigint;
}

const TERM_BYTES = 12;

/** One solver of wasm/core. */
export class CoreModule extends WasmInstance<CoreExports> {
  private labels: string[] | undefined;
  private onDerived: ((...values: number[]) => void) | undefined;

  constructor(module?: WebAssembly.Module) {
    super("core", module, { derived: (...values) => this.onDerived!(...values) });
  }

  /** The listener is called within search, at the moment of each derivation. Pre: the solver has no records yet. */
  listen(listener: (derived: Derived) => void): void {
    const origins = this.lines(this.exports.originTable()).map((line) => {
      const [standing, label] = line.split("\t");
      return { label, standing: standing.slice(1).toLowerCase() } as Derived["origin"];
    });
    this.onDerived = (id, origin, terms, count, degree) => {
      const memory = new DataView(this.exports.memory.buffer);
      const literals: number[] = [];
      const weights: bigint[] = [];
      for (let at = terms >>> 0; literals.length < count; at += TERM_BYTES) {
        weights.push(memory.getBigInt64(at, true));
        literals.push(memory.getInt32(at + 8, true));
      }
      listener({ id, origin: origins[origin], literals, weights, degree: memory.getBigInt64(degree >>> 0, true) });
    };
    this.exports.listenToDerivations();
  }

  /** The solver's whole state, for `restore` in another instance. */
  snapshot(): Uint8Array<ArrayBuffer> {
    return this.bytes(0, this.exports.heapEnd() >>> 0).slice();
  }

  conflicts(): number {
    return this.exports.counter(CONFLICTS);
  }

  failedAssumptions(): number[] {
    return [...this.integers(this.exports.failedAssumptions(), this.exports.failedCount())];
  }

  /** Calls an export that replies with a list of integers. */
  ask(call: () => number): Int32Array {
    const length = call();
    return this.integers(this.exports.reply(), length).slice();
  }

  options(): CoreOption[] {
    return this.lines(this.exports.optionTable()).map((line) => {
      const [name, fallback, least, most, help] = line.split("\t");
      return { name, fallback: Number(fallback), least: Number(least), most: Number(most), help };
    });
  }

  tune(tuning: Tuning): void {
    if (Object.keys(tuning).length === 0) return;
    const options = this.options();
    const names = options.map(({ name }) => name);
    for (const [name, value] of Object.entries(tuning)) {
      const index = names.indexOf(name);
      if (index < 0) {
        const near = nearest(name, names);
        throw inputError(
          "invalid-option",
          `the core has no option ${name}`,
          near ? `did you mean ${near}?` : "--tune=help lists them",
        );
      }
      const { least, most } = options[index];
      if (!(value >= least && value <= most)) {
        throw inputError(
          "invalid-option",
          `${value} is no value for ${name}`,
          `give a whole number from ${least} to ${most}`,
        );
      }
      this.exports.setOption(index, value);
    }
  }

  counters(): Record<string, number> {
    this.labels ??= this.lines(this.exports.counterLabels());
    return Object.fromEntries(this.labels.map((label, index) => [label, this.exports.counter(index)]));
  }

  addRecords(variableCount: number, records: Int32Array, weights: Float64Array): void {
    this.withArrays([records, weights], (recordsAt, weightsAt) =>
      this.exports.addTheory(variableCount, recordsAt, records.length, weightsAt),
    );
  }

  aim(objective: WeightedSum | undefined, assumptions: readonly number[]): void {
    const { literals = [], weights = [] } = objective ?? {};
    this.withArrays([Int32Array.from(literals), Float64Array.from(weights), Int32Array.from(assumptions)], (...at) =>
      this.exports.aim(at[0], at[1], literals.length, at[2], assumptions.length),
    );
  }

  /** Calls an export that takes a list of integers. */
  withList<T>(call: (address: number, count: number) => T, list: ArrayLike<number>): T {
    return this.withArrays([list instanceof Int32Array ? list : Int32Array.from(list)], (at) => call(at, list.length));
  }

  private lines(address: number): string[] {
    const bytes = new Uint8Array(this.exports.memory.buffer, address);
    return new TextDecoder()
      .decode(bytes.subarray(0, bytes.indexOf(0)))
      .trimEnd()
      .split("\n");
  }
}
