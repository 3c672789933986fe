import { Interrupted } from "../../base/errors.js";
import type { Grounder } from "../../ground/grounder.js";
import type { AnswerReader } from "../../solve/call.js";
import { settingsFor, type SolveSettings } from "../../solve/settings.js";
import type { Answer, Summary } from "../../solve/summary.js";
import { packed } from "../batches.js";
import type { AnswerBatch, Question, SentAnswer, SentResult } from "../protocol.js";
import type { Channel } from "./channel.js";

const [BYTES_PER_ANSWER, BYTES_PER_ATOM] = [200, 40];
/** The caller takes in so much in a few milliseconds, which is then all that is left to do at the time limit. */
const BATCH_BYTES = 1 << 20;

export function settingsOf({ maxAnswers, project, streams, ...request }: Question): SolveSettings {
  const answers = maxAnswers === Infinity ? 0 : (maxAnswers ?? (streams ? 0 : undefined));
  return settingsFor({ ...request, answers, project: project ? "auto" : undefined });
}

export interface Solving {
  summary: Summary;
  question: Question;
  grounder: Grounder | undefined;
  solve(onAnswer: AnswerReader): Promise<unknown>;
}

/** Sends the answers one by one, or in batches. One that a later answer supersedes is sent only if it is a step to an optimum. */
export async function deliver({ summary, question, grounder, solve }: Solving, channel: Channel): Promise<SentResult> {
  const { dialect = "gringo", values = { hasEscapes: true } } = grounder?.runtime.parsed ?? {};
  const syntax = { dialect, hasEscapes: values.hasEscapes };
  let [kept, bytes, sentBytes, restarts, timedOut] = [[] as SentAnswer[], 0, 0, false, false];
  const restart = (): void => void ([kept, bytes, sentBytes, restarts] = [[], 0, 0, true]);
  const nextBatch = (): AnswerBatch => {
    const batch = packed(kept, restarts, syntax);
    [kept, sentBytes, restarts] = [[], bytes, false];
    return batch;
  };
  const hiddenIn = question.hidden && grounder && hiddenAtoms(grounder);
  channel.meter("answers", () => bytes);
  const sendable = (found: Answer): SentAnswer => {
    const [atoms, details] = [found.atoms(), found.details()];
    const hidden = hiddenIn && !found.consequences && hiddenIn(found, atoms);
    return { atoms, costs: found.costs, details: hidden ? { ...details, hidden } : details, syntax };
  };
  // Its atoms are read at the end, since only the last estimate is sent.
  let estimate: Answer | undefined;
  const onAnswer = (found: Answer): Promise<void> | void => {
    estimate = found.consequences && found;
    if (summary.consequenceMode) return restart();
    const answer = sendable(found);
    const isImproving = summary.optimisation?.proven === false;
    if (question.streams && !(isImproving && question.optMode === "optN"))
      return unawaited(channel.ask({ kind: "answer", answer }));
    if (found.number === 1 || isImproving) restart();
    kept.push(answer);
    bytes += BYTES_PER_ANSWER + BYTES_PER_ATOM * (answer.atoms.length + (answer.details.hidden?.length ?? 0));
    if (kept.length > 1 && bytes - sentBytes > BATCH_BYTES)
      return unawaited(channel.handOver({ kind: "batch", batch: nextBatch() }));
  };
  try {
    await solve(onAnswer);
  } catch (error) {
    if (question.streams || !(error instanceof Interrupted)) throw error;
    timedOut = true;
  }
  if (!summary.satisfiable) restart();
  else if (estimate) kept.push(sendable(estimate));
  if (question.streams && estimate && summary.satisfiable) await channel.ask({ kind: "answer", answer: kept[0] });
  const { status, lowerBound, counters, exhausted } = summary;
  const { Choices: choices = 0, Conflicts: conflicts = 0 } = counters;
  return {
    status,
    last: nextBatch(),
    exhausted,
    timedOut,
    ...(lowerBound && { lowerBound }),
    statistics: { choices, conflicts },
  };
}

function hiddenAtoms(grounder: Grounder): (answer: Answer, shown: string[]) => string[] {
  let names: (string | undefined)[] = [];
  return (answer, shown) => {
    if (names.length <= grounder.program.atomCount) names = grounder.atomNames();
    const isShown = new Set(shown);
    return names.filter(
      (name, atom): name is string => !!name && name[0] !== "#" && answer.holds(atom) && !isShown.has(name),
    );
  };
}

/** Search may fail before it waits for this. */
function unawaited(sending: Promise<unknown>): Promise<void> {
  sending.catch(() => undefined);
  return sending as Promise<void>;
}
