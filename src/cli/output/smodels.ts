import type { Answer } from "../../solve/summary.js";
import { persona } from "../persona.js";
import { detailLines, type Outcome, type Printer } from "./printer.js";
import { stdout } from "./stdout.js";

export function spaced(atoms: readonly string[]): string {
  return atoms.map((atom) => `${atom} `).join("");
}

/** The layout of smodels 2.34, for scripts that read it. */
export class SmodelsPrinter implements Printer {
  private reading = true;

  begin(): void {
    stdout.write(`${persona.solver}. Reading...`);
  }

  beginCall(): void {
    if (this.reading) stdout.write("done\n");
    this.reading = false;
  }

  answer(answer: Answer, parts: { atoms: boolean; costs: boolean }): void {
    if (parts.atoms) stdout.write(`Answer: ${answer.number}\nStable Model: ${spaced(answer.atoms())}\n`);
    if (parts.atoms) for (const line of detailLines(answer)) stdout.write(`${line}\n`);
    if (parts.costs) for (const cost of answer.costs ?? []) stdout.write(`{ } min = ${cost}\n`);
  }

  end({ summary, interruption, totalSeconds, statistics }: Outcome): void {
    const { sizes, counters } = summary;
    // "False" says that the search ran out, so a run that was cut short must not print it.
    const verdict = summary.hasEnoughAnswers ? "True" : summary.exhausted && !interruption ? "False" : "Unknown";
    stdout.write(`${this.reading ? "\n" : ""}${verdict}\nDuration: ${totalSeconds.toFixed(3)}\n`);
    const figures = {
      "choice points": counters.Choices,
      "wrong choices": counters.Conflicts,
      atoms: sizes.Atoms,
      rules: sizes.Rules,
      "truth assignments": counters.Propagations,
    };
    for (const [label, count] of Object.entries(figures)) {
      if (count !== undefined) stdout.write(`Number of ${label}: ${count}\n`);
    }
    for (const [group, values] of Object.entries(statistics ?? {})) {
      for (const [label, value] of Object.entries(values)) stdout.write(`${group}, ${label}: ${value}\n`);
    }
  }
}
