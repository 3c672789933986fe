export type Result = "SATISFIABLE" | "UNSATISFIABLE" | "OPTIMUM FOUND" | "UNKNOWN";

export const STATUS = {
  SATISFIABLE: "satisfiable",
  UNSATISFIABLE: "unsatisfiable",
  "OPTIMUM FOUND": "optimum",
  UNKNOWN: "unknown",
} as const;
export type Status = (typeof STATUS)[Result];

/** How many shown atoms are known to be consequences, and how many more still may be. */
export interface ConsequenceCount {
  proven: number;
  open: number;
}

export interface Details {
  /** If the library is asked for them: the atoms that hold and are not shown. */
  hidden?: string[];
  /** In a partial model, the shown atoms that are neither true nor false. */
  undefined?: string[];
  /** For each ground rule with ordered disjunction, its head and the place of its first true option. */
  degrees?: { rule: string; degree: number }[];
}

export interface Answer {
  /** Counts from 1, and starts again for the optimal answers and for each step of an incremental program. */
  number: number;
  /** The shown atoms. Call it before the search goes on, or on what `retained` returns. Consequences may be read later. */
  atoms(): string[];
  /** Call it as `atoms`. */
  details(): Details;
  retained(): Answer;
  /** Whether an atom of the ground program is true. Call it before the search goes on. */
  holds(atom: number): boolean;
  /** By falling priority; undefined if nothing is optimised. */
  costs: number[] | undefined;
  /** With brave or cautious reasoning, where `atoms` gives the union or the intersection so far. */
  consequences: ConsequenceCount | undefined;
}

/** What is known of a run. It is kept up to date, so it holds after an interruption too. */
export class Summary {
  answers = 0;
  /** Whether the last call found an answer. An incremental program makes a call for each step. */
  satisfiable = false;
  /** Search has ended with nothing left to find. */
  exhausted = false;
  /** Search stopped at the number of answers asked for. */
  hasEnoughAnswers = false;
  /** A script has ended the last call. */
  isCancelled = false;
  calls = 0;
  /** Which consequences the last call was after. A program's query asks for them too. */
  consequenceMode: "brave" | "cautious" | undefined;
  /** Set when there is something to optimise. */
  optimisation: { proven: boolean; optimalAnswers: number; costs?: number[]; lowerBound: number[] } | undefined;
  /** Set by the first answer of brave or cautious reasoning. */
  consequences: (ConsequenceCount & { atoms(which: "proven" | "open"): string[] }) | undefined;
  /** `ground` has the steps after the first. */
  readonly seconds = {
    ground: 0,
    translate: 0,
    search: 0,
    stability: 0,
    verify: 0,
    firstAnswer: 0,
    afterLastAnswer: 0,
  };
  /** Of the ground program and its theory, by label. */
  sizes: Record<string, number> = {};
  /** Of the back end and the tests of its candidates, by label. */
  readonly searchCounters: Record<string, number> = {};
  verifiedAnswers = 0;
  /** How often search began afresh, because a step was not modular. */
  rebuilds = 0;

  /** All counts, by the labels that reports give them. */
  get counters(): Record<string, number> {
    const { rebuilds, verifiedAnswers } = this;
    return {
      ...(verifiedAnswers > 0 && { "Verified answers": verifiedAnswers }),
      ...(rebuilds > 0 && { "Rebuilds (not modular)": rebuilds }),
      ...this.searchCounters,
    };
  }

  /** Makes way for the next step's call. */
  forgetCall(): void {
    this.satisfiable = this.exhausted = this.hasEnoughAnswers = this.isCancelled = false;
    this.optimisation = this.consequences = undefined;
  }

  get result(): Result {
    if (!this.satisfiable) return this.exhausted ? "UNSATISFIABLE" : "UNKNOWN";
    return this.optimisation?.proven ? "OPTIMUM FOUND" : "SATISFIABLE";
  }

  /** The result, as the library and a batch's rows name it. */
  get status(): Status {
    return STATUS[this.result];
  }

  /** Whether the run did all that was asked of it. */
  get isFinished(): boolean {
    return this.exhausted || this.hasEnoughAnswers;
  }

  /** On the first level that is not settled, what share of the best cost may yet be saved; of the bound, if that is larger. */
  get gap(): number | undefined {
    const [costs, least] = [this.optimisation?.costs, this.lowerBound];
    if (!costs || !least) return undefined;
    const level = costs.findIndex((cost, i) => cost > least[i]);
    return level < 0 ? 0 : (costs[level] - least[level]) / Math.max(Math.abs(costs[level]), Math.abs(least[level]));
  }

  /** No answer set costs less. Undefined if nothing is optimised, or if there is no answer set. */
  get lowerBound(): number[] | undefined {
    const { optimisation } = this;
    return optimisation?.proven ? optimisation.costs : this.exhausted ? undefined : optimisation?.lowerBound;
  }
}
