/** The library's worker thread. It does one job at a time. */
import { checkAnswer } from "../../analyse/explain/check.js";
import { decideEquivalence } from "../../analyse/equivalence/equivalence.js";
import { explainProgram } from "../../analyse/explain/explain.js";
import { inspectProgram } from "../../analyse/inspection/inspect.js";
import { Origins } from "../../analyse/origins.js";
import { subjectAt } from "../../analyse/subject.js";
import { InputError, Interrupted, isAllocationFailure, MemoryError } from "../../base/errors.js";
import { runOf } from "../../extend/run.js";
import type { LoadedProgram } from "../../load/load.js";
import { groundText } from "../../load/write.js";
import { parentPort } from "../../platform/library-thread.js";
import type { Atoms, Failure, Input, Job, Reply, Request } from "../protocol.js";
import { abstraction } from "./abstraction.js";
import { Channel } from "./channel.js";
import { textOf, UsageError } from "./facts.js";
import { Loader } from "./loading.js";
import { Queries } from "./queries.js";
import { deliver, settingsOf } from "./solving.js";

/** Ending the thread is the only sure way to give this much back to the system. */
const SPENT_BYTES = 128 * 2 ** 20;

const port = parentPort();
const channel = new Channel((reply: Reply) => port.post(reply));
let queries: Queries | undefined;

async function perform(job: Job): Promise<unknown> {
  if (job.kind === "session")
    return (queries ??= new Queries(job.past!.input, job.past!.log, channel)).perform(job.job);
  if (job.kind === "equivalent") {
    const [first, second] = job.sides;
    const load = (input: Input): Promise<LoadedProgram> =>
      new Loader(channel).load(input, { work: "equiv", setsExternals: job.notion === "modular" });
    return decideEquivalence([await load(first), await load(second)], job, channel);
  }
  if (job.kind === "abstract") return abstraction(job, channel);
  if (job.kind === "inspect") {
    const origins = new Origins();
    return inspectProgram(
      await new Loader(channel, {}, origins).load(job.input, { work: "inspect" }),
      origins,
      job.request,
      channel,
    );
  }
  const solves = job.kind === "solve" ? settingsOf(job.question) : undefined;
  const loaded = await new Loader(channel).load(job.input, { work: job.kind, solves });
  if (job.kind === "ground") return groundText(loaded, job.format ?? "text", loaded.warn);
  if (job.kind === "solve") {
    const run = runOf(loaded, solves!, channel);
    return deliver(
      {
        summary: run.summary,
        question: job.question,
        grounder: (loaded.original?.loaded ?? loaded).grounder,
        solve: (onAnswer) => run.solve(onAnswer),
      },
      channel,
    );
  }
  const subject = await subjectAt(loaded, job.step, channel);
  const joined = (atoms: Atoms): string =>
    atoms.map((atom) => (typeof atom === "string" ? atom : textOf(atom, subject.runtime.parsed))).join(" ");
  if (job.kind === "check") return checkAnswer(subject, { ...job.answer, answer: joined(job.answer.atoms) }, channel);
  const given = job.answer && { ...job.answer, answer: joined(job.answer.atoms) };
  return explainProgram(subject, { ...given, atom: job.atom && joined(job.atom) }, channel);
}

function failureOf(error: unknown): Failure {
  if (error instanceof InputError) return { kind: "program", diagnostics: error.diagnostics };
  if (error instanceof Interrupted) return { kind: "time" };
  if (error instanceof MemoryError) return { kind: "memory", message: error.message, place: error.place };
  if (isAllocationFailure(error)) return { kind: "memory", message: "there is not enough memory" };
  return { kind: error instanceof UsageError ? "usage" : "fault", message: (error as Error).message };
}

async function start({ job, seconds, megabytes }: Request & { kind: "start" }): Promise<void> {
  const isSpent = (): boolean => !queries && channel.peak > SPENT_BYTES;
  channel.begin(seconds, megabytes);
  try {
    channel.send({ kind: "done", value: await perform(job), isSpent: isSpent() });
  } catch (error) {
    const failure = failureOf(error);
    channel.send({ kind: "failed", failure, isSpent: isSpent() || (!queries && failure.kind === "memory") });
  }
  if (!queries) channel.forget();
}

port.listen((request: Request) => {
  if (request.kind === "start") void start(request);
  else if (request.kind === "more") channel.answered(request.file);
  else channel.stop();
});
