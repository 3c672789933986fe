import type { Answer, ConsequenceCount } from "../../solve/summary.js";
import { persona } from "../persona.js";
import { diagnosticsReport } from "./diagnostics.js";
import { INTERRUPTION_LABELS, type Outcome, type Printer } from "./printer.js";
import { stdout } from "./stdout.js";

const counted = (count?: ConsequenceCount): object | undefined => count && { True: count.proven, Open: count.open };
const rounded = (seconds: number): number => Number(seconds.toFixed(3));
const clock = (): number => Math.round(1000 * process.uptime()) / 1000;

/** The members of an object, without its braces, as they stand at the top level. */
function members(object: object): string {
  return JSON.stringify(object, undefined, 2).slice(2, -2);
}

/** clasp's JSON layout, written as the answers come. */
export class JsonPrinter implements Printer {
  private calls = 0;
  private witnesses = 0;

  /** `valuesOf` gives what a witness lists. */
  constructor(private readonly valuesOf = (answer: Answer): string[] | number[] => answer.atoms()) {}

  begin(inputs: readonly string[]): void {
    stdout.write(`{\n${members({ Solver: persona.solver, Input: inputs })},\n  "Call": [\n    {\n      "Start": 0`);
  }

  beginCall(): void {
    if (this.calls++ > 0) stdout.write(`${this.endCall()},\n    {\n      "Start": ${clock()}`);
  }

  answer(answer: Answer, parts: { atoms: boolean; costs: boolean }): void {
    const details = parts.atoms ? answer.details() : {};
    const witness = {
      Time: clock(),
      Value: parts.atoms ? this.valuesOf(answer) : undefined,
      Undefined: details.undefined,
      Degrees: details.degrees?.map(({ rule, degree }) => ({ Rule: rule, Degree: degree })),
      Consequences: parts.atoms ? counted(answer.consequences) : undefined,
      Costs: parts.costs ? answer.costs : undefined,
    };
    stdout.write(`${this.witnesses++ === 0 ? ',\n      "Witnesses": [' : ","}\n        ${JSON.stringify(witness)}`);
  }

  end({
    summary,
    interruption,
    errors,
    consequenceMode,
    threads,
    totalSeconds,
    cpuSeconds,
    statistics,
  }: Outcome): void {
    const { optimisation, consequences, seconds, exhausted } = summary;
    const ending = {
      Result: summary.result,
      ...(interruption && { [INTERRUPTION_LABELS[interruption]]: 1 }),
      Models: {
        Number: summary.answers,
        More: exhausted ? "no" : "yes",
        ...(consequenceMode && consequences && { [consequenceMode]: consequences.open === 0 ? "yes" : "unknown" }),
        Consequences: counted(consequences),
        ...(optimisation?.costs && {
          Optimum: optimisation.proven ? "yes" : "unknown",
          Optimal: optimisation.optimalAnswers,
          Costs: optimisation.costs,
        }),
      },
      ...(optimisation &&
        !optimisation.proven &&
        !exhausted && { Bounds: { Lower: optimisation.lowerBound, Upper: optimisation.costs, Gap: summary.gap } }),
      ...(consequences?.open && { Estimate: { True: consequences.atoms("proven"), Open: consequences.atoms("open") } }),
      Calls: Math.max(1, summary.calls),
      Time: {
        Total: rounded(totalSeconds),
        Solve: rounded(seconds.search),
        Model: rounded(seconds.firstAnswer),
        Unsat: rounded(seconds.afterLastAnswer),
        CPU: rounded(cpuSeconds),
      },
      // The first thread gives every verdict.
      ...(threads > 1 && { Threads: threads, Winner: 0 }),
      Stats: statistics,
      ...diagnosticsReport(errors),
    };
    stdout.write(`${this.endCall()}\n  ],\n${members(ending)}\n}\n`);
  }

  private endCall(): string {
    const text = `${this.witnesses > 0 ? "\n      ]" : ""},\n      "Stop": ${clock()}\n    }`;
    this.witnesses = 0;
    return text;
  }
}
