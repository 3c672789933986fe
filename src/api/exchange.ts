/** The caller's side of one job. */
import type { Report } from "../extend/interpreter.js";
import { callFunction } from "../extend/javascript.js";
import { answerSetOf, termsProperty, unpack } from "./batches.js";
import { inLibraryWords, type Diagnostic } from "./diagnostics.js";
import { MemoryLimitError, ProgramError, TimeLimitError, WasmodelsError } from "./errors.js";
import { luaEngine, sendReport } from "./extensions.js";
import type { Failure, Job, LogEntry, Reply, SentResult } from "./protocol.js";
import { borrow, giveBack, type Thread } from "./threads.js";
import type { AnswerSet, Diagnosed, ProgramOptions, SolveResult } from "./types.js";

const DEFAULT_MEGABYTES = 2048;
/** How long a job may overrun its time limit, or take to stop, before its thread is ended. */
const OVERRUN_MILLISECONDS = 2000;
const STOPPING_MILLISECONDS = 100;

/** The use of a thread for one job. */
export interface Lease {
  thread: Thread;
  /** How many milliseconds the job may take to stop. With none, nothing that it does after an abort is heard of. */
  stopping: number;
  release(): void;
  /** Told each change of a session as its job ends. */
  onChange?(entry: LogEntry, externals: string[]): void;
}

/** The parts of a job's result as they come, and at last the rest. */
export type Exchange = AsyncGenerator<Extract<Reply, { kind: "answer" | "batch" }> | Warned, unknown>;
type Warned = { kind: "warning"; warning: Diagnostic };

export async function pooled(signal?: AbortSignal): Promise<Lease> {
  const thread = await borrow(signal);
  return { thread, stopping: STOPPING_MILLISECONDS, release: () => giveBack(thread) };
}

function errorOf(failure: Failure): Error {
  if (failure.kind === "program") return new ProgramError(failure.diagnostics.map(inLibraryWords));
  if (failure.kind === "memory") return new MemoryLimitError(failure.message, failure.place);
  if (failure.kind === "time") return new TimeLimitError();
  return failure.kind === "usage"
    ? new TypeError(failure.message)
    : new WasmodelsError(`internal error: ${failure.message}`);
}

export async function* exchange(lease: Lease, job: Job, options: ProgramOptions): Exchange {
  const { thread } = lease;
  const { signal, timeLimit: seconds = Infinity, memoryLimit: megabytes = DEFAULT_MEGABYTES } = options;
  let patience = 1000 * seconds + OVERRUN_MILLISECONDS;
  let isRunning = false;
  let unsent: Report | undefined;
  let changed: Extract<Reply, { kind: "changed" }> | undefined;
  try {
    signal?.throwIfAborted();
    thread.post({ kind: "start", job, seconds, megabytes });
    for (isRunning = true; ;) {
      const before = performance.now();
      const reply = await thread.receive(patience, signal);
      patience -= performance.now() - before;
      if (reply.kind === "progress") options.onProgress?.(reply.progress);
      else if (reply.kind === "warning") {
        const warning = inLibraryWords(reply.warning);
        options.onWarning?.(warning);
        yield { kind: "warning", warning };
      } else if (reply.kind === "dialect") options.onDialect?.(reply.dialect);
      else if (reply.kind === "changed") changed = reply;
      else if (reply.kind === "print") options.onPrint?.(reply.text);
      else if (reply.kind === "call")
        unsent = sendReport(reply.board, unsent ?? callFunction(options.functions!, reply.name, reply.args));
      else if (reply.kind === "lua") thread.post({ kind: "more", file: await abortable(luaEngine(options), signal) });
      else if (reply.kind === "include") {
        const file = await abortable(options.include?.(reply.path, reply.from), signal);
        thread.post({ kind: "more", file: typeof file === "string" ? { name: reply.path, text: file } : file });
      } else if (reply.kind === "answer" || reply.kind === "batch") {
        yield reply;
        signal?.throwIfAborted();
        thread.post({ kind: "more" });
      } else {
        isRunning = false;
        if (reply.isSpent) thread.end();
        if (reply.kind === "done") return reply.value;
        throw errorOf(reply.failure);
      }
    }
  } finally {
    if (changed && (!isRunning || lease.stopping > 0)) lease.onChange!(changed.entry, changed.externals);
    if (isRunning) void stop(lease);
    else lease.release();
  }
}

export function abortable<T>(value: T | Promise<T>, signal?: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal!.reason as Error);
    signal?.throwIfAborted();
    signal?.addEventListener("abort", abort);
    Promise.resolve(value)
      .then(resolve, reject)
      .finally(() => signal?.removeEventListener("abort", abort));
  });
}

/** Search stops when it is asked to. Grounding hears no message, so its thread is ended. */
async function stop({ thread, stopping, release, onChange }: Lease): Promise<void> {
  const deadline = performance.now() + stopping;
  let reply: Reply | undefined;
  try {
    thread.post({ kind: "stop" });
    while (stopping > 0 && reply?.kind !== "done" && reply?.kind !== "failed") {
      reply = await thread.receive(deadline - performance.now());
      if (reply.kind === "changed") onChange!(reply.entry, reply.externals);
      else if (reply.kind === "call") sendReport(reply.board, ["failed", "the call was stopped"]);
    }
  } catch {
    reply = undefined;
  }
  if (!reply || ("isSpent" in reply && reply.isSpent)) thread.end();
  release();
}

/** The job's result. Its warnings and its batches of answers go into the lists. */
export async function outcome<T>(
  running: Exchange,
  diagnostics: Diagnostic[] = [],
  answers: AnswerSet[] = [],
): Promise<T> {
  for (;;) {
    const { done, value } = await running.next();
    if (done) return value as T;
    if (value.kind === "warning") diagnostics.push(value.warning);
    else if (value.kind === "batch") unpack(value.batch, answers);
  }
}

export async function withDiagnostics<T>(running: Exchange): Promise<Diagnosed<T>> {
  const diagnostics: Diagnostic[] = [];
  return { ...(await outcome<T>(running, diagnostics)), diagnostics };
}

export async function solveResult(running: Exchange): Promise<SolveResult> {
  const [answerSets, diagnostics]: [AnswerSet[], Diagnostic[]] = [[], []];
  try {
    const { status, last, ...rest } = await outcome<SentResult>(running, diagnostics, answerSets);
    unpack(last, answerSets);
    return { status, answerSets, ...rest, diagnostics };
  } catch (error) {
    if (!(error instanceof TimeLimitError)) throw error;
    const statistics = { choices: 0, conflicts: 0 };
    return { status: "unknown", answerSets: [], exhausted: false, timedOut: true, statistics, diagnostics };
  }
}

/** Frees the thread of an iterator that its reader has dropped half-way. */
const dropped = new FinalizationRegistry<{ running?: Exchange }>(({ running }) => void running?.return(undefined));

export function streamed(begin: () => Promise<Exchange>): AsyncGenerator<AnswerSet, void> {
  const state: { running?: Exchange } = {};
  const iterator = answersOf(begin, state);
  dropped.register(iterator, state);
  return iterator;
}

async function* answersOf(
  begin: () => Promise<Exchange>,
  state: { running?: Exchange },
): AsyncGenerator<AnswerSet, void> {
  for await (const part of (state.running = await begin()))
    if (part.kind === "answer") yield answerSetOf(part.answer, termsProperty(part.answer.syntax));
}
