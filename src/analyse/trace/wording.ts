import { cited, clipped, counted, sourceOf } from "../wording.js";
import type { Cause, SolverTrace, TraceStep } from "./trace.js";

/** Without --all. */
const [MOST_LINES, MOST_JUSTIFYING, MOST_OPENING] = [40, 6, 8];
const WIDEST_COLUMN = 32;
const RULE_WIDTH = "All Rules Cancelled".length;

function reasonOf({ rule, sources: [first, ...others], causes }: TraceStep, isFull: boolean): string {
  if (!first) return rule === "All Rules Cancelled" || rule === "Unfounded" ? "no rule has it in its head" : "";
  if (isFull) return [first, ...others].map(cited).join("; ");
  const more = others.length > 0 ? ` and ${counted(others.length, "more rule")}` : "";
  return sourceOf({ ...first, rule: clipped(causes.length > 0 ? first.instance : first.rule) }) + more;
}

/** What a literal rests on, back to the decisions. Each literal is followed up once in a conflict. */
function justification(steps: readonly TraceStep[], side: Cause, seen: Set<string>, opening: number): string[] {
  const lines: string[] = [];
  for (const pending: [Cause, number][] = [[side, 0]]; pending.length > 0;) {
    const [{ literal, step: index }, depth] = pending.pop()!;
    const { rule, sources, causes } = steps[index];
    const way = sources[0]?.place && rule !== "All Rules Cancelled" ? `${rule}, line ${sources[0].place.line}` : rule;
    lines.push(`${"  ".repeat(Math.min(depth, 20))}${literal}  (step ${index + 1}: ${way})`);
    if (seen.has(literal) || index < opening) continue;
    seen.add(literal);
    for (const cause of causes.toReversed()) if (cause.step >= opening) pending.push([cause, depth + 1]);
  }
  return lines;
}

export function traceLines({ steps, answer, ignoresCosts }: SolverTrace, isFull: boolean): string[] {
  const decisions = steps.filter(({ rule }) => rule === "Decide").length;
  const conflicts = steps.filter(({ conflict }) => conflict).length;
  const effort = `${counted(steps.length, "step")}, with ${counted(decisions, "decision")} and ${counted(conflicts, "conflict")}`;
  const firstDecision = steps.findIndex(({ rule }) => rule === "Decide");
  /** The steps that are summed up in one line. */
  const opening = !isFull && firstDecision > MOST_OPENING ? firstDecision : 0;
  const width = Math.min(
    WIDEST_COLUMN,
    Math.max(...steps.slice(opening).map(({ literals }) => literals.join(", ").length)),
  );
  const margin = String(steps.length).length;
  const lines = opening > 0 ? [`Steps 1 to ${opening} need no decision.`] : [];
  let index = opening;
  for (; index < steps.length && (isFull || lines.length < MOST_LINES); index++) {
    const step = steps[index];
    const literals = step.literals.join(", ").padEnd(width);
    const columns = [
      String(index + 1).padStart(margin),
      step.rule.padEnd(RULE_WIDTH),
      literals,
      reasonOf(step, isFull),
    ];
    lines.push(columns.join("  ").trimEnd());
    const seen = new Set<string>();
    const sides = (step.conflict ?? []).flatMap((side) => {
      const all = justification(steps, side, seen, opening);
      return isFull || all.length <= MOST_JUSTIFYING ? all : [...all.slice(0, MOST_JUSTIFYING - 1), "  ..."];
    });
    if (step.conflict)
      for (const line of ["Conflict:", ...sides.map((each) => `  ${each}`)]) lines.push(" ".repeat(margin + 2) + line);
  }
  return [
    answer
      ? `An answer set after ${effort}${ignoresCosts ? "; costs play no part" : ""}:`
      : `No answer set, after ${effort}.`,
    ...(answer ? [`  ${answer.join(" ") || "(no atoms)"}`] : []),
    "",
    ...lines,
    ...(index < steps.length ? [`and ${counted(steps.length - index, "more step")}; --all lists them`] : []),
  ];
}
