/** The caller's side of one job. */
import type { Report } from "../extend/interpreter.js";
import { callFunction } from "../extend/javascript.js";
import { inLibraryWords } from "./diagnostics.js";
import { MemoryLimitError, ProgramError, TimeLimitError, WasmodelsError } from "./errors.js";
import { luaEngine, sendReport } from "./extensions.js";
import type { Failure, Job, SentAnswer, SentResult } from "./protocol.js";
import { termOf, type Term } from "../extend/terms.js";
import { borrow, giveBack, type Thread } from "./threads.js";
import type { AnswerSet, ProgramOptions, SolveResult } from "./types.js";

const DEFAULT_MEGABYTES = 2048;
/** How long a job may overrun its time limit, or take to stop, before its thread is ended. */
const OVERRUN_MILLISECONDS = 2000;
const STOPPING_MILLISECONDS = 100;

/** The use of a thread for one job. */
export interface Lease {
  thread: Thread;
  /** The thread holds a session, so it is never ended for being slow. */
  isKept: boolean;
  release(): void;
  /** Told a session's external atoms when they may have changed. */
  onExternals?(names: string[]): void;
}

export type Exchange = AsyncGenerator<SentAnswer, unknown>;

export async function pooled(signal?: AbortSignal): Promise<Lease> {
  const thread = await borrow(signal);
  return { thread, isKept: false, release: () => giveBack(thread) };
}

function errorOf(failure: Failure): Error {
  if (failure.kind === "program") return new ProgramError(failure.diagnostics.map(inLibraryWords));
  if (failure.kind === "memory") return new MemoryLimitError(failure.message, failure.place);
  if (failure.kind === "time") return new TimeLimitError();
  return failure.kind === "usage"
    ? new TypeError(failure.message)
    : new WasmodelsError(`internal error: ${failure.message}`);
}

/** Yields the answers that the job sends, and returns its result. */
export async function* exchange(lease: Lease, job: Job, options: ProgramOptions): Exchange {
  const { thread, isKept } = lease;
  const { signal, timeLimit: seconds = Infinity, memoryLimit: megabytes = DEFAULT_MEGABYTES } = options;
  let patience = isKept ? Infinity : 1000 * seconds + OVERRUN_MILLISECONDS;
  let isRunning = false;
  let unsent: Report | undefined;
  try {
    signal?.throwIfAborted();
    thread.post({ kind: "start", job, seconds, megabytes });
    for (isRunning = true; ;) {
      const before = performance.now();
      const reply = await thread.receive(patience, signal);
      patience -= performance.now() - before;
      if (reply.kind === "progress") options.onProgress?.(reply.progress);
      else if (reply.kind === "warning") options.onWarning?.(inLibraryWords(reply.warning));
      else if (reply.kind === "dialect") options.onDialect?.(reply.dialect);
      else if (reply.kind === "externals") lease.onExternals?.(reply.names);
      else if (reply.kind === "print") options.onPrint?.(reply.text);
      else if (reply.kind === "call")
        unsent = sendReport(reply.board, unsent ?? callFunction(options.functions!, reply.name, reply.args));
      else if (reply.kind === "lua") thread.post({ kind: "more", file: await abortable(luaEngine(options), signal) });
      else if (reply.kind === "include") {
        const file = await abortable(options.include?.(reply.path, reply.from), signal);
        thread.post({ kind: "more", file: typeof file === "string" ? { name: reply.path, text: file } : file });
      } else if (reply.kind === "answer") {
        yield reply.answer;
        signal?.throwIfAborted();
        thread.post({ kind: "more" });
      } else {
        isRunning = false;
        if (reply.isSpent && !isKept) thread.end();
        if (reply.kind === "done") return reply.value;
        throw errorOf(reply.failure);
      }
    }
  } finally {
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
async function stop({ thread, isKept, release, onExternals }: Lease): Promise<void> {
  const deadline = isKept ? Infinity : performance.now() + STOPPING_MILLISECONDS;
  try {
    thread.post({ kind: "stop" });
    let reply;
    do {
      reply = await thread.receive(deadline - performance.now());
      if (reply.kind === "externals") onExternals?.(reply.names);
      else if (reply.kind === "call") sendReport(reply.board, ["failed", "the call was stopped"]);
    } while (reply.kind !== "done" && reply.kind !== "failed");
    if (reply.isSpent && !isKept) thread.end();
  } catch {
    thread.end();
  }
  release();
}

/** Pre: the job sends no answers. */
export async function outcome<T>(running: Exchange): Promise<T> {
  return (await running.next()).value as T;
}

function answerSetOf({ atoms, costs, details, dialect }: SentAnswer): AnswerSet {
  let terms: Term[] | undefined;
  return {
    atoms,
    get terms() {
      return (terms ??= atoms.map((atom) => termOf(atom, dialect)));
    },
    ...(costs && { costs }),
    ...details,
  };
}

export async function solveResult(running: Exchange): Promise<SolveResult> {
  try {
    const result = await outcome<SentResult>(running);
    return { ...result, answerSets: result.answerSets.map(answerSetOf) };
  } catch (error) {
    if (!(error instanceof TimeLimitError)) throw error;
    return {
      status: "unknown",
      answerSets: [],
      exhausted: false,
      timedOut: true,
      statistics: { choices: 0, conflicts: 0 },
    };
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
  for await (const answer of (state.running = await begin())) yield answerSetOf(answer);
}
