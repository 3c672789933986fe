import type { Answer, ConsequenceCount, Result, Summary } from "../../solve/summary.js";
import { persona } from "../persona.js";
import { detailLines, INTERRUPTION_LABELS, percent, type Outcome, type Printer } from "./printer.js";
import { stdout } from "./stdout.js";

function range({ proven, open }: ConsequenceCount): string {
  return `[${proven};${proven + open}]`;
}

export interface TextStyle {
  /** Leaves only the answers and the result. */
  bare: boolean;
  /** The texts before and after each atom. */
  around?: [string, string];
  /** Between atoms, and between costs. */
  separator?: string;
}

/** clasp's text layout. */
export class TextPrinter implements Printer {
  /** Begins each line that is not an answer, a cost or the result. */
  protected readonly comment: string = "";
  protected readonly costLabel: string = "Optimization:";

  constructor(protected readonly style: TextStyle) {}

  begin(inputs: readonly string[]): void {
    if (this.style.bare) return;
    this.line(persona.solver);
    this.line(`Reading from ${inputs[0]}${inputs.length > 1 ? " ..." : ""}`);
  }

  beginCall(): void {
    if (!this.style.bare) this.line("Solving...");
  }

  answer(answer: Answer, parts: { atoms: boolean; costs: boolean }): void {
    const { bare, separator = " " } = this.style;
    if (parts.atoms) {
      if (!bare) this.line(`Answer: ${answer.number}`);
      this.printAtoms(answer);
      for (const line of detailLines(answer)) this.line(line);
      if (answer.consequences) this.line(`Consequences: ${range(answer.consequences)}`);
    }
    if (parts.costs && answer.costs) stdout.write(`${this.costLabel} ${answer.costs.join(separator)}\n`);
  }

  end({ summary, interruption, consequenceMode, totalSeconds, cpuSeconds, statistics }: Outcome): void {
    const { optimisation, consequences, seconds, exhausted } = summary;
    this.printResult(summary.result);
    if (this.style.bare && !statistics) return;
    this.line("");
    if (interruption) this.row(INTERRUPTION_LABELS[interruption], 1);
    this.row("Models", `${summary.answers}${exhausted ? "" : "+"}`);
    if (consequenceMode && consequences) this.row(`  ${consequenceMode}`, consequences.open === 0 ? "yes" : "unknown");
    if (optimisation) this.printOptimisation(optimisation);
    if (optimisation && !optimisation.proven && !exhausted) {
      this.row(
        "Bounds",
        optimisation.lowerBound.map((least, i) => `[${least};${optimisation.costs?.[i] ?? "*"}]`).join(" "),
      );
      if (summary.gap !== undefined) this.row("Gap", percent(summary.gap));
    }
    if (consequences) this.row("Consequences", consequences.open === 0 ? consequences.proven : range(consequences));
    if (consequences?.open) {
      this.row("  Proven", consequences.atoms("proven").join(" "));
      this.row("  Open", consequences.atoms("open").join(" "));
    }
    this.row("Calls", Math.max(1, summary.calls));
    const [solving, first, unsat] = [seconds.search, seconds.firstAnswer, seconds.afterLastAnswer].map((s) =>
      s.toFixed(2),
    );
    this.row("Time", `${totalSeconds.toFixed(3)}s (Solving: ${solving}s 1st Model: ${first}s Unsat: ${unsat}s)`);
    this.row("CPU Time", `${cpuSeconds.toFixed(3)}s`);
    if (statistics) this.printStatistics(statistics);
  }

  protected printAtoms(answer: Answer): void {
    const { around, separator = " " } = this.style;
    const atoms = around ? answer.atoms().map((atom) => around.join(atom)) : answer.atoms();
    stdout.write(`${atoms.join(separator)}\n`);
  }

  protected printResult(result: Result): void {
    stdout.write(`${result}\n`);
  }

  private printOptimisation({ proven, optimalAnswers, costs }: Summary["optimisation"] & object): void {
    if (costs) this.row("  Optimum", proven ? "yes" : "unknown");
    if (optimalAnswers > 1) this.row("  Optimal", optimalAnswers);
    if (costs) this.row("Optimization", costs.join(" "));
  }

  private printStatistics(statistics: Outcome["statistics"] & object): void {
    for (const [group, figures] of Object.entries(statistics)) {
      this.line("");
      for (const [label, value] of Object.entries(figures)) {
        if (group === "Seconds") this.row(`${label} time`, `${value.toFixed(3)}s`, 21);
        else this.row(label, value, 21);
      }
    }
  }

  private row(label: string, value: string | number, width = 13 + this.comment.length): void {
    this.line(`${label.padEnd(width)}: ${value}`);
  }

  private line(text: string): void {
    stdout.write(`${this.comment}${text}\n`);
  }
}
