import { checkOptions, inputOf, taskOf } from "./arguments.js";
import { WasmodelsError } from "./errors.js";
import { abortable, exchange, outcome, solveResult, streamed, type Exchange } from "./exchange.js";
import { Thread } from "./threads.js";
import type { AnswerSet, Program, QueryOptions, Session, SessionOptions, SolveResult } from "./types.js";

const unclosed = new FinalizationRegistry<Thread>((thread) => thread.end());

class ThreadSession implements Session {
  /** Fulfilled when the last call so far has ended. */
  private turn: Promise<void> = Promise.resolve();
  private isIterating = false;

  constructor(
    private readonly thread: Thread,
    readonly externals: readonly string[],
    private readonly memoryLimit: number | undefined,
  ) {
    unclosed.register(this, thread);
  }

  async solve(options: QueryOptions = {}): Promise<SolveResult> {
    return solveResult(await this.begin(options, false));
  }

  answerSets(options: QueryOptions = {}): AsyncGenerator<AnswerSet, void> {
    return streamed(async () => this.iterating(await this.begin(options, true)));
  }

  close(): void {
    this.thread.end();
  }

  private async begin(options: QueryOptions, streams: boolean): Promise<Exchange> {
    checkOptions(options, "query");
    const { assumptions, externals, memoryLimit = this.memoryLimit } = options;
    const job = {
      kind: "query",
      task: taskOf(options, streams),
      assumptions: { ...assumptions },
      externals: { ...externals },
    } as const;
    // Waiting would never end if the caller is the iterator's own reader.
    if (this.isIterating) throw new WasmodelsError("the session is busy: end its iterator first");
    this.isIterating = streams;
    const earlier = this.turn;
    let release!: () => void;
    this.turn = new Promise((resolve) => (release = resolve));
    await abortable(earlier, options.signal).catch((reason: unknown) => {
      if (streams) this.isIterating = false;
      void earlier.then(release);
      throw reason;
    });
    return exchange({ thread: this.thread, isKept: true, release }, job, { ...options, memoryLimit });
  }

  private async *iterating(running: Exchange): Exchange {
    try {
      return yield* running;
    } finally {
      this.isIterating = false;
    }
  }
}

/** Grounds the program, for many calls under different assumptions and external atoms. */
export async function createSession(program: Program, options: SessionOptions = {}): Promise<Session> {
  checkOptions(options, "session");
  const job = { kind: "open", input: inputOf(program, options), seed: options.seed } as const;
  const thread = new Thread();
  try {
    const externals = await outcome<string[]>(
      exchange({ thread, isKept: false, release: () => undefined }, job, options),
    );
    return new ThreadSession(thread, externals, options.memoryLimit);
  } catch (error) {
    thread.end();
    throw error;
  }
}
