import { cited, clipped, counted, sourceOf } from "../wording.js";
import type { Cause, SolverTrace, TraceStep } from "./trace.js";

/** Without --all: the steps that are listed, the lines for a side of a conflict, and the steps before a decision. */
const [MOST_STEPS, MOST_JUSTIFYING, MOST_OPENING] = [26, 6, 8];
const WIDEST_COLUMN = 32;
const RULE_WIDTH = "All Rules Cancelled".length;
const DEEPEST = 20;

function reasonOf({ rule, sources: [first, ...others], causes }: TraceStep, isFull: boolean): string {
  if (!first) return rule === "All Rules Cancelled" || rule === "Unfounded" ? "no rule has it in its head" : "";
  if (isFull) return [first, ...others].map(cited).join("; ");
  const more = others.length > 0 ? ` and ${counted(others.length, "more rule")}` : "";
  return sourceOf({ ...first, rule: clipped(causes.length > 0 ? first.instance : first.rule) }) + more;
}

/** What a literal rests on, depth first, from the step `earliest` on. Each literal is followed up once. */
function* justification(steps: readonly TraceStep[], side: Cause, earliest: number): Generator<[Cause, number]> {
  const seen = new Set<string>();
  for (const pending: [Cause, number][] = [[side, 0]]; pending.length > 0;) {
    const [cause, depth] = pending.pop()!;
    yield [cause, depth];
    if (seen.has(cause.literal)) continue;
    seen.add(cause.literal);
    for (const next of steps[cause.step].causes.toReversed())
      if (next.step >= earliest) pending.push([next, depth + 1]);
  }
}

function treeOf(steps: readonly TraceStep[], side: Cause, earliest: number, most: number): string[] {
  const lines = Array.from(justification(steps, side, earliest), ([{ literal, step }, depth]) => {
    const { rule, sources } = steps[step];
    const line = sources.length === 1 && sources[0].place ? `, line ${sources[0].place.line}` : "";
    return `${"  ".repeat(1 + Math.min(depth, DEEPEST))}${literal}  (step ${step + 1}: ${rule}${line})`;
  });
  return lines.length <= most ? lines : [...lines.slice(0, most - 1), "    ..."];
}

/** A side of a conflict, with only the guesses that it goes back to. */
function rootsOf(steps: readonly TraceStep[], side: Cause): string {
  const causes = Array.from(justification(steps, side, 0), ([cause]) => cause);
  const guesses = causes.filter(({ step }) => ["Decide", "Backtrack"].includes(steps[step].rule));
  const others = [...new Set(guesses.map(({ literal }) => literal))];
  if (guesses.includes(side) || others.length === 0) return `${side.literal} (step ${side.step + 1})`;
  return `${side.literal} (from ${clipped(others.join(", "))})`;
}

/** Unless `isFull`, this skips the steps before the first decision if they are many, and draws one conflict's trees. */
export function traceLines({ steps, answer, ignoresCosts }: SolverTrace, isFull: boolean): string[] {
  const decisions = steps.filter(({ rule }) => rule === "Decide");
  const conflicts = steps.filter(({ conflict }) => conflict);
  const opening = decisions.length > 0 ? steps.indexOf(decisions[0]) : steps.length - MOST_STEPS + MOST_OPENING;
  const first = isFull || opening <= MOST_OPENING || steps.length <= MOST_STEPS ? 0 : opening;
  const listed = isFull ? steps : steps.slice(first, first + MOST_STEPS);
  const width = Math.min(WIDEST_COLUMN, Math.max(...listed.map(({ literals }) => literals.join(", ").length)));
  const margin = String(first + listed.length).length;

  const conflictLines = (step: TraceStep, sides: Cause[]): string[] => {
    if (!isFull && step !== conflicts[0])
      return [`Conflict: ${sides.map((side) => rootsOf(steps, side)).join(" against ")}`];
    const [earliest, most] = [decisions.length > 0 ? first : 0, isFull ? Infinity : MOST_JUSTIFYING];
    return ["Conflict:", ...sides.flatMap((side) => treeOf(steps, side, earliest, most))];
  };
  const lines = listed.flatMap((step, i) => {
    const [number, literals] = [String(first + i + 1).padStart(margin), step.literals.join(", ").padEnd(width)];
    return [
      [number, step.rule.padEnd(RULE_WIDTH), literals, reasonOf(step, isFull)].join("  ").trimEnd(),
      ...(step.conflict ? conflictLines(step, step.conflict).map((line) => " ".repeat(margin + 2) + line) : []),
    ];
  });

  const effort = `${counted(steps.length, "step")}, with ${counted(decisions.length, "decision")} and ${counted(conflicts.length, "conflict")}`;
  const rest = steps.length - first - listed.length;
  return [
    ...(answer
      ? [
          `An answer set after ${effort}${ignoresCosts ? "; costs play no part" : ""}:`,
          `  ${answer.join(" ") || "(no atoms)"}`,
        ]
      : [`No answer set, after ${effort}.`]),
    "",
    ...(first > 0 ? [`Steps 1 to ${first} need no decision; --all lists them.`] : []),
    ...lines,
    ...(rest > 0 ? [`and ${counted(rest, "more step")}; --all lists them`] : []),
  ];
}
