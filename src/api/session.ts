import { definedIn } from "../base/objects.js";
import { atomOf, checkOptions, inputOf, inputToSolve, partsOf, questionOf } from "./arguments.js";
import { WasmodelsError } from "./errors.js";
import { abortable, exchange, outcome, solveResult, streamed, type Exchange, type Lease } from "./exchange.js";
import type { Input, LogEntry, SessionJob } from "./protocol.js";
import { Thread } from "./threads.js";
import type { AnswerSet, Atom, GrowthOptions, Part, Program, ProgramOptions, QueryOptions } from "./types.js";
import type { Session, SessionOptions, SolveResult } from "./types.js";

/** A query that is stopped is given this long, since ending its thread loses what search has learnt. */
const STOPPING_MILLISECONDS = 1000;

/** The thread that holds a session, if one does. */
interface Holder {
  thread?: Thread;
}

const unclosed = new FinalizationRegistry<Holder>(({ thread }) => thread?.end());

/**
 * The program is what the log says. A change that is stopped never enters it, and its thread is ended, however far it
 * has come. The next call has a new thread make the session again from the log.
 */
class ThreadSession implements Session {
  externals: readonly string[] = [];
  private readonly holder: Holder = {};
  private readonly log: LogEntry[] = [];
  private readonly defaults: ProgramOptions;
  /** Fulfilled when the last call so far has ended. */
  private turn: Promise<void> = Promise.resolve();
  private isIterating = false;
  private isClosed = false;

  constructor(
    private readonly input: Input,
    private readonly options: SessionOptions,
  ) {
    const { memoryLimit, include, onWarning, functions, lua, onPrint } = options;
    this.defaults = { memoryLimit, include, onWarning, functions, lua, onPrint };
    unclosed.register(this, this.holder);
  }

  async open(): Promise<this> {
    await outcome(await this.begin({ kind: "open" }, this.options));
    return this;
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
    this.isClosed = true;
    this.holder.thread?.end();
  }

  private query(options: QueryOptions, streams: boolean): Promise<Exchange> {
    checkOptions(options, "query");
    const { seed, heuristic, branch } = this.options;
    const question = questionOf({ seed, heuristic, branch, ...definedIn(options) }, streams);
    const [assumptions, externals] = [{ ...options.assumptions }, { ...options.externals }];
    const { lazy = this.input.lazy } = options;
    return this.begin({ kind: "query", question, assumptions, externals, lazy }, options, streams);
  }

  private async begin(job: SessionJob, options: ProgramOptions, streams = false): Promise<Exchange> {
    const { holder, input, log } = this;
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
    if (!holder.thread || (holder.thread.ending && !this.isClosed)) holder.thread = new Thread();
    const lease: Lease = {
      thread: holder.thread,
      stopping: job.kind === "query" ? STOPPING_MILLISECONDS : 0,
      release,
      onChange: (entry, externals) => {
        log.push(entry);
        this.externals = externals;
      },
    };
    const past = holder.thread.isUsed ? undefined : { input, log };
    return exchange(lease, { kind: "session", job, past }, { ...this.defaults, ...definedIn(options) });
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
  const session = new ThreadSession(inputToSolve(program, options), { ...options });
  return session.open().catch((error: unknown) => {
    session.close();
    throw error;
  });
}
