import type { Answer, ConsequenceCount, Summary } from "../../solve/summary.js";
import { INTERRUPTION_LABELS, SOLVER_NAME, type Outcome, type Printer } from "./printer.js";
import { stdout } from "./stdout.js";

function row(label: string, value: string | number, width = 13): void {
  stdout.write(`${label.padEnd(width)}: ${value}\n`);
}

function range({ proven, open }: ConsequenceCount): string {
  return `[${proven};${proven + open}]`;
}

function printOptimisation({ proven, optimalAnswers, costs }: Summary["optimisation"] & object): void {
  if (costs) row("  Optimum", proven ? "yes" : "unknown");
  if (optimalAnswers > 1) row("  Optimal", optimalAnswers);
  if (costs) row("Optimization", costs.join(" "));
}

function printStatistics(statistics: Outcome["statistics"] & object): void {
  for (const [group, figures] of Object.entries(statistics)) {
    stdout.write("\n");
    for (const [label, value] of Object.entries(figures)) {
      if (group === "Seconds") row(`${label} time`, `${value.toFixed(3)}s`, 21);
      else row(label, value, 21);
    }
  }
}

/** clasp's text layout. */
export class TextPrinter implements Printer {
  /** `bare` leaves only the answers and the result. */
  constructor(private readonly bare: boolean) {}

  begin(inputs: readonly string[]): void {
    if (!this.bare) stdout.write(`${SOLVER_NAME}\nReading from ${inputs[0]}${inputs.length > 1 ? " ..." : ""}\n`);
  }

  beginCall(): void {
    if (!this.bare) stdout.write("Solving...\n");
  }

  answer(answer: Answer, parts: { atoms: boolean; costs: boolean }): void {
    if (parts.atoms) {
      stdout.write(`${this.bare ? "" : `Answer: ${answer.number}\n`}${answer.atoms().join(" ")}\n`);
      if (answer.consequences) stdout.write(`Consequences: ${range(answer.consequences)}\n`);
    }
    if (parts.costs && answer.costs) stdout.write(`Optimization: ${answer.costs.join(" ")}\n`);
  }

  end({ summary, interruption, consequenceMode, totalSeconds, cpuSeconds, statistics }: Outcome): void {
    const { optimisation, consequences, seconds, exhausted } = summary;
    stdout.write(`${summary.result}\n`);
    if (this.bare && !statistics) return;
    stdout.write("\n");
    if (interruption) row(INTERRUPTION_LABELS[interruption], 1);
    row("Models", `${summary.answers}${exhausted ? "" : "+"}`);
    if (consequenceMode && consequences) row(`  ${consequenceMode}`, consequences.open === 0 ? "yes" : "unknown");
    if (optimisation) printOptimisation(optimisation);
    if (optimisation && !optimisation.proven && !exhausted) {
      row(
        "Bounds",
        optimisation.lowerBound.map((least, i) => `[${least};${optimisation.costs?.[i] ?? "*"}]`).join(" "),
      );
    }
    if (consequences) row("Consequences", consequences.open === 0 ? consequences.proven : range(consequences));
    if (consequences?.open) {
      row("  Proven", consequences.atoms("proven").join(" "));
      row("  Open", consequences.atoms("open").join(" "));
    }
    row("Calls", Math.max(1, summary.calls));
    const [solving, first, unsat] = [seconds.search, seconds.firstAnswer, seconds.afterLastAnswer].map((s) =>
      s.toFixed(2),
    );
    row("Time", `${totalSeconds.toFixed(3)}s (Solving: ${solving}s 1st Model: ${first}s Unsat: ${unsat}s)`);
    row("CPU Time", `${cpuSeconds.toFixed(3)}s`);
    if (statistics) printStatistics(statistics);
  }
}
