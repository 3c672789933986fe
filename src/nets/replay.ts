/** Checks a run by the definitions alone, so that a fault in the logic program or in search is never printed. */
import type { Formula } from "./formula.js";
import type { Transition } from "./net.js";
import type { Question, Run } from "./question.js";

/** The tokens in each place. */
export type Marking = readonly number[];

export interface ReplayedRun extends Run {
  /** The first, and the one after each step. */
  markings: Marking[];
  /** Nothing can fire in the last marking. */
  isDead: boolean;
}

/** The truth value that depends on how a run goes on. */
const OPEN = 0.5;

function insist(condition: boolean, flaw: string): void {
  if (!condition) throw new Error(`search gave a run that ${flaw}`);
}

function replay({ net, firing }: Question, run: Run): ReplayedRun {
  const markings = [net.places.map(({ tokens }) => tokens)];
  for (const step of run.steps) {
    insist(step.length === 1 || (step.length > 1 && firing === "step"), "has a step of the wrong size");
    const marking = [...markings.at(-1)!];
    const fired = step.map((index) => net.transitions[index]);
    for (const { takes } of fired) for (const [place, weight] of takes) marking[place] -= weight;
    insist(
      marking.every((tokens) => tokens >= 0),
      "cannot fire",
    );
    for (const { gives } of fired) for (const [place, weight] of gives) marking[place] += weight;
    markings.push(marking);
  }
  const last = markings.at(-1)!;
  const isEnabled = ({ takes }: Transition): boolean => [...takes].every(([place, weight]) => last[place] >= weight);
  return { ...run, markings, isDead: !net.transitions.some(isEnabled) };
}

/** The formula's value at each marking. After the last comes the one at `successor`, or an unknown one. */
function truth(formula: Formula, markings: readonly Marking[], successor: number | undefined): number[] {
  if (formula.operator === "place") return markings.map((marking) => Math.min(marking[formula.place], 1));
  const { operator } = formula;
  const parts = formula.operands.map((operand) => truth(operand, markings, successor));
  if (operator === "!") return parts[0].map((value) => 1 - value);
  if (operator === "&") return markings.map((_, i) => parts.reduce((least, part) => Math.min(least, part[i]), 1));
  if (operator === "|") return markings.map((_, i) => parts.reduce((most, part) => Math.max(most, part[i]), 0));
  const [outer, inner] = operator === "U" ? [Math.max, Math.min] : [Math.min, Math.max];
  const values = markings.map(() => (operator === "U" ? 0 : 1) as number);
  // The first pass settles the value where the loop begins, and the second carries it round.
  for (let pass = 0; pass < 2; pass++) {
    let later = successor === undefined ? OPEN : values[successor];
    for (let i = markings.length - 1; i >= 0; i--) values[i] = later = outer(parts[1][i], inner(parts[0][i], later));
  }
  return values;
}

/** The run, if it answers the question, and without a loop that it does not need. */
export function confirmed(question: Question, run: Run): ReplayedRun {
  const { property } = question;
  const replayed = replay(question, run);
  const { markings, isDead, steps, loop } = replayed;
  const last = markings[steps.length];
  insist(
    markings.every((marking) => marking.every((tokens) => tokens <= 1)),
    "is not 1-safe",
  );
  if (property.kind === "deadlock") insist(isDead, "ends in no deadlock");
  else if (property.kind === "reach") insist(truth(property.formula, [last], undefined)[0] === 1, "misses its goal");
  else if (truth(property.formula, markings, isDead ? steps.length : undefined)[0] !== 0) {
    const closes = loop !== undefined && loop < steps.length && markings[loop].every((tokens, i) => tokens === last[i]);
    insist(closes && truth(property.formula, markings.slice(0, -1), loop)[0] === 0, "does not refute the formula");
    return replayed;
  }
  return { ...replayed, loop: undefined };
}

/** The run, and a place in which it leaves more than one token. */
export function confirmedUnsafe(question: Question, steps: number[][]): { run: ReplayedRun; place: number } {
  const run = replay(question, { steps, loop: undefined });
  const place = run.markings[steps.length].findIndex((tokens) => tokens > 1);
  insist(place >= 0, "was to show that the net is not 1-safe, and does not");
  return { run, place };
}
