import type { Answer, ConsequenceCount } from "../../solve/summary.js";
import { INTERRUPTION_LABELS, SOLVER_NAME, type Outcome, type Printer } from "./printer.js";
import { stdout } from "./stdout.js";

const counted = (count?: ConsequenceCount): object | undefined => count && { True: count.proven, Open: count.open };
const rounded = (seconds: number): number => Number(seconds.toFixed(3));

/** The members of an object, without its braces, as they stand at the top level. */
function members(object: object): string {
  return JSON.stringify(object, undefined, 2).slice(2, -2);
}

/** clasp's JSON layout, written as the answers come. */
export class JsonPrinter implements Printer {
  private calls = 0;
  private witnesses = 0;

  begin(inputs: readonly string[]): void {
    stdout.write(`{\n${members({ Solver: SOLVER_NAME, Input: inputs })},\n  "Call": [\n    {`);
  }

  beginCall(): void {
    if (this.calls++ > 0) stdout.write(`${this.endCall()},\n    {`);
  }

  answer(answer: Answer, parts: { atoms: boolean; costs: boolean }): void {
    const witness = {
      Value: parts.atoms ? answer.atoms() : undefined,
      Consequences: parts.atoms ? counted(answer.consequences) : undefined,
      Costs: parts.costs ? answer.costs : undefined,
    };
    stdout.write(`${this.witnesses++ === 0 ? '\n      "Witnesses": [' : ","}\n        ${JSON.stringify(witness)}`);
  }

  end({ summary, interruption, consequenceMode, totalSeconds, cpuSeconds, statistics }: Outcome): void {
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
        !exhausted && { Bounds: { Lower: optimisation.lowerBound, Upper: optimisation.costs } }),
      ...(consequences?.open && { Estimate: { True: consequences.atoms("proven"), Open: consequences.atoms("open") } }),
      Calls: Math.max(1, summary.calls),
      Time: {
        Total: rounded(totalSeconds),
        Solve: rounded(seconds.search),
        Model: rounded(seconds.firstAnswer),
        Unsat: rounded(seconds.afterLastAnswer),
        CPU: rounded(cpuSeconds),
      },
      Stats: statistics,
    };
    stdout.write(`${this.endCall()}\n  ],\n${members(ending)}\n}\n`);
  }

  private endCall(): string {
    const text = `${this.witnesses > 0 ? "\n      ]" : ""}\n    }`;
    this.witnesses = 0;
    return text;
  }
}
