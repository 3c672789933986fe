import { atomOf, checkOptions, inputOf, inputToSolve, partsOf, taskOf, steeringOf } from "./arguments.js";
import { WasmodelsError } from "./errors.js";
import { abortable, exchange, outcome, solveResult, streamed, type Exchange } from "./exchange.js";
import type { SessionJob } from "./protocol.js";
import { Thread } from "./threads.js";
import type { AnswerSet, Atom, GrowthOptions, Part, Program, QueryOptions } from "./types.js";
import type { Session, SessionOptions, SolveResult } from "./types.js";

const unclosed = new FinalizationRegistry<Thread>((thread) => thread.end());

class ThreadSession implements Session {
  /** Fulfilled when the last call so far has ended. */
  private turn: Promise<void> = Promise.resolve();
  private isIterating = false;

  constructor(
    private readonly thread: Thread,
    public externals: readonly string[],
    private readonly defaults: Pick<
      SessionOptions,
      "memoryLimit" | "include" | "onWarning" | "functions" | "lua" | "onPrint"
    >,
  ) {
    unclosed.register(this, thread);
  }

  async add(program: Program, options: GrowthOptions = {}): Promise<void> {
    checkOptions(options, "growth");
    await outcome(await this.begin({ kind: "add", files: inputOf(program, {}).files }, options));
  }

  async ground(parts: readonly Part[], options: GrowthOptions = {}): Promise<void> {
    checkOptions(options, "growth");
    await outcome(await this.begin({ kind: "groundParts", parts: partsOf(parts) }, options));
  }

  async release(atom: Atom): Promise<void> {
    await outcome(await this.begin({ kind: "release", atom: atomOf(atom) }, {}));
  }

  async solve(options: QueryOptions = {}): Promise<SolveResult> {
    return solveResult(await this.query(options, false));
  }

  answerSets(options: QueryOptions = {}): AsyncGenerator<AnswerSet, void> {
    return streamed(async () => this.iterating(await this.query(options, true)));
  }

  close(): void {
    this.thread.end();
  }

  private query(options: QueryOptions, streams: boolean): Promise<Exchange> {
    checkOptions(options, "query");
    const [assumptions, externals] = [{ ...options.assumptions }, { ...options.externals }];
    return this.begin({ kind: "query", task: taskOf(options, streams), assumptions, externals }, options, streams);
  }

  private async begin(job: SessionJob, options: GrowthOptions, streams = false): Promise<Exchange> {
    const { defaults, thread } = this;
    const { memoryLimit = defaults.memoryLimit, include = defaults.include, onWarning = defaults.onWarning } = options;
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
    const lease = { thread, isKept: true, release, onExternals: (names: string[]) => void (this.externals = names) };
    return exchange(lease, { kind: "session", job }, { ...defaults, ...options, memoryLimit, include, onWarning });
  }

  private async *iterating(running: Exchange): Exchange {
    try {
      return yield* running;
    } finally {
      this.isIterating = false;
    }
  }
}

/** Grounds the program, for many calls under different assumptions and external atoms, and for more steps. */
export async function createSession(program: Program, options: SessionOptions = {}): Promise<Session> {
  checkOptions(options, "session");
  const job = { kind: "open", input: inputToSolve(program, options), steering: steeringOf(options) } as const;
  const thread = new Thread();
  try {
    let externals: string[] = [];
    const onExternals = (names: string[]): void => void (externals = names);
    await outcome(exchange({ thread, isKept: false, release: () => undefined, onExternals }, job, options));
    const { memoryLimit, include, onWarning, functions, lua, onPrint } = options;
    return new ThreadSession(thread, externals, { memoryLimit, include, onWarning, functions, lua, onPrint });
  } catch (error) {
    thread.end();
    throw error;
  }
}
