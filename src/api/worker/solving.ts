import { inputError, Interrupted } from "../../base/errors.js";
import { BACKDOOR_BRANCHING, DEFAULT_SETTINGS, type SolveSettings } from "../../solve/settings.js";
import type { AnswerReader } from "../../solve/call.js";
import type { Answer, Summary } from "../../solve/summary.js";
import type { Dialect } from "../../syntax/settings.js";
import type { SentAnswer, SentResult, Steering, Task } from "../protocol.js";
import type { Channel } from "./channel.js";

const [BYTES_PER_ANSWER, BYTES_PER_ATOM] = [200, 40];

export function settingsOf(
  { maxAnswers, optMode = "opt", minimizeVariable, enumMode, project, streams }: Task,
  { seed = 0, heuristic, branch }: Steering,
): SolveSettings {
  if (enumMode === "domRec" && branch)
    throw inputError("invalid-option", 'enumMode "domRec" and branch cannot go together', "leave one of them out");
  if (enumMode === "domRec" && !heuristic)
    throw inputError(
      "invalid-option",
      'enumMode "domRec" has no effect with the default heuristic',
      'add heuristic: "domain"',
    );
  const answers = maxAnswers === Infinity ? 0 : (maxAnswers ?? (streams ? 0 : undefined));
  return {
    ...DEFAULT_SETTINGS,
    answers,
    optMode,
    minimizeVariable,
    enumMode: enumMode ?? "auto",
    project: project ? "auto" : undefined,
    seed,
    heuristic,
    ...(branch && BACKDOOR_BRANCHING),
  };
}

export interface Solving {
  summary: Summary;
  task: Task;
  dialect: Dialect;
  solve(onAnswer: AnswerReader): Promise<unknown>;
}

/** Sends the answers, or collects them. One that a later answer supersedes is sent only if it is a step to an optimum. */
export async function deliver({ summary, task, dialect, solve }: Solving, channel: Channel): Promise<SentResult> {
  let [kept, bytes, timedOut] = [[] as SentAnswer[], 0, false];
  const givesOne = task.enumMode === "brave" || task.enumMode === "cautious";
  channel.meter("answers", () => bytes);
  const onAnswer = (found: Answer): Promise<void> | void => {
    const answer = { atoms: found.atoms(), costs: found.costs, details: found.details(), dialect };
    const isImproving = summary.optimisation?.proven === false;
    if (task.streams && !givesOne && !(isImproving && task.optMode === "optN")) {
      const sent = channel.ask({ kind: "answer", answer }) as Promise<unknown> as Promise<void>;
      // Search may fail before it waits for this.
      sent.catch(() => undefined);
      return sent;
    }
    if (found.number === 1 || isImproving || found.consequences) [kept, bytes] = [[], 0];
    if (givesOne && !found.consequences) return;
    kept.push(answer);
    bytes += BYTES_PER_ANSWER + BYTES_PER_ATOM * answer.atoms.length;
  };
  try {
    await solve(onAnswer);
  } catch (error) {
    if (task.streams || !(error instanceof Interrupted)) throw error;
    timedOut = true;
  }
  if (!summary.satisfiable) kept = [];
  if (task.streams && givesOne && kept.length > 0) await channel.ask({ kind: "answer", answer: kept[0] });
  const { status, lowerBound, counters, exhausted } = summary;
  const { Choices: choices = 0, Conflicts: conflicts = 0 } = counters;
  return {
    status,
    answerSets: kept,
    exhausted,
    timedOut,
    ...(lowerBound && { lowerBound }),
    statistics: { choices, conflicts },
  };
}
