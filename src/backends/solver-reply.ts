import type { Verdict } from "./backend.js";

const VERDICTS = new Map<string, Verdict>([
  ["SATISFIABLE", "satisfiable"],
  ["OPTIMUM FOUND", "satisfiable"],
  ["UNSATISFIABLE", "unsatisfiable"],
  ["UNKNOWN", "unknown"],
  ["INDETERMINATE", "unknown"],
]);

/** Lines that stand for a missing `s` line, if the exit code agrees. MiniSat prints the bare words, and CaDiCaL the comment. */
const INFORMAL_VERDICTS = new Map<string, [verdict: Verdict, exitCode: number]>([
  ["SATISFIABLE", ["satisfiable", 10]],
  ["UNSATISFIABLE", ["unsatisfiable", 20]],
  ["INDETERMINATE", ["unknown", 0]],
  ["c UNKNOWN", ["unknown", 0]],
]);

export function excerpt(text: string): string {
  return JSON.stringify(text.length > 100 ? `${text.slice(0, 100)}...` : text);
}

/** Reads a solver's output in the convention of the SAT and Pseudo-Boolean Competitions. */
export class SolverReply {
  verdict: Verdict | undefined;
  /** For each variable: 1 if true, -1 if false, 0 if not mentioned. */
  readonly values: Int8Array;
  /** The first breach of the convention, worded to follow the solver's name. */
  fault: string | undefined;
  /** The last line that is neither a verdict nor values, which may say what went wrong. */
  lastRemark = "";
  /** The verdict came without an `s` line. */
  isInformal = false;
  private informal: [verdict: Verdict, exitCode: number] | undefined;

  constructor(variableCount: number) {
    this.values = new Int8Array(variableCount + 1);
  }

  read(line: string): void {
    const [kind, ...words] = line.trim().split(/\s+/);
    if (kind === "s") this.readVerdict(words.join(" "));
    else if (kind === "v") for (const word of words) this.readValue(word);
    else if (kind !== "") this.lastRemark = line;
    this.informal = INFORMAL_VERDICTS.get(line.trim()) ?? this.informal;
  }

  /** Call when the solver has ended. MiniSat's result file has `SAT` and then the literals. */
  end(exitCode: number | null, resultFile = ""): void {
    this.isInformal = !this.verdict && this.informal?.[1] === exitCode;
    if (this.isInformal) this.verdict = this.informal![0];
    const [word, ...literals] = resultFile.trim().split(/\s+/);
    if (word === "SAT") for (const literal of literals) this.readValue(literal);
  }

  private readVerdict(text: string): void {
    const verdict = VERDICTS.get(text);
    if (!verdict) this.fault ??= `gave the unknown verdict ${excerpt(text)}`;
    else if (this.verdict && this.verdict !== verdict) this.fault ??= "gave two different verdicts";
    this.verdict = verdict;
  }

  private readValue(word: string): void {
    if (word === "0") return;
    const [, minus, digits] = /^([-~]?)x?([1-9]\d*)$/.exec(word) ?? [];
    const variable = Number(digits);
    const value = minus ? -1 : 1;
    if (!(variable < this.values.length)) this.fault ??= `gave ${excerpt(word)}, which is no literal of the formula`;
    else if (this.values[variable] === -value) this.fault ??= `made variable ${variable} both true and false`;
    else this.values[variable] = value;
  }
}
