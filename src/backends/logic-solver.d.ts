declare module "logic-solver/minisat.js" {
  /** MiniSat as Emscripten built it, with a heap of its own. Functions that fail throw a string. */
  export interface MiniSatModule {
    HEAP8: Int8Array;
    HEAP32: Int32Array;
    print(text: string): void;
    printErr(text: string): void;
    _malloc(bytes: number): number;
    _free(address: number): void;
    _createTheSolver(): void;
    _ensureVar(variable: number): void;
    /** Takes the address of literals that end in 0. */
    _addClause(address: number): number;
    _solveAssuming(variable: number): number;
    /** The address of a byte for each variable from 1 on, which is 0 for true. */
    _getSolution(): number;
  }

  export default function instantiate(): MiniSatModule;
}
