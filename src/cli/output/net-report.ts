/** What `mc` prints. */
import { dotLines } from "../../nets/drawing.js";
import type { Question } from "../../nets/question.js";
import type { ReplayedRun } from "../../nets/replay.js";
import { ending, headline, noneUpTo, runLines } from "../../nets/wording.js";
import { printJson, printLines } from "../commands/analyses/shared.js";

export interface NetReport {
  question: Question;
  run: ReplayedRun | undefined;
  /** No run of up to this many steps answers the question; -1 if nothing is known. */
  cleared: number;
  interruption: "time limit" | "signal" | "memory limit" | undefined;
  statistics: Record<string, number> | undefined;
}

function verdictOf({ question: { property }, run, cleared, interruption }: NetReport): string {
  if (run) return headline(property, run);
  const stop = interruption && `Stopped by ${interruption === "signal" ? "a" : "the"} ${interruption}`;
  if (cleared < 0) return `${stop} before anything was checked.`;
  return `${noneUpTo(property, cleared)}. ${stop ? `${stop}; longer` : "Longer"} runs were not checked.`;
}

function asJson({ question: { net, property, firing }, run, cleared, interruption, statistics }: NetReport): object {
  return {
    question: property.kind,
    firing,
    found: run !== undefined,
    bound: run?.steps.length ?? (cleared < 0 ? null : cleared),
    steps: run?.steps.map((step) => step.map((index) => net.transitions[index].name)) ?? [],
    loop: run?.loop ?? null,
    dead: run?.isDead ?? false,
    markings: run?.markings.map((marking) => net.places.flatMap(({ name }, i) => (marking[i] > 0 ? name : []))) ?? [],
    interrupted: interruption ?? null,
    statistics,
  };
}

export function printReport(report: NetReport, form: "text" | "json" | "dot"): void {
  if (form === "json") return printJson(asJson(report));
  const { question, run, statistics } = report;
  const verdict = verdictOf(report);
  if (form === "dot") return printLines(dotLines(question, verdict, run));
  printLines(run ? [verdict, "", ...runLines(question, run), ...ending(question.property, run)] : [verdict]);
  if (statistics)
    printLines(["", ...Object.entries(statistics).map(([label, count]) => `${label.padEnd(20)}${count}`)]);
}
