/** The threads that do the library's work, so that the caller's event loop stays free. */
import { idleTimer, PROCESSORS, startWorker, type WorkerHandle } from "../platform/library-thread.js";
import { MemoryLimitError, TimeLimitError, WasmodelsError } from "./errors.js";
import type { Reply, Request } from "./protocol.js";

/** The bundled code of worker.ts, which the build puts here. */
declare const WORKER_SOURCE: string;

const IDLE_MILLISECONDS = 10_000;
/** With every processor busy, a call waits this long for a thread to come free before one more is started. */
const PATIENCE_MILLISECONDS = 250;
const LONGEST_TIMER = 2 ** 31 - 1;

export class Thread {
  /** Why it has ended. */
  ending: Error | undefined;
  /** It has been given a job. */
  isUsed = false;
  private readonly worker: WorkerHandle;
  private readonly inbox: Reply[] = [];
  private wake: (() => void) | undefined;

  constructor() {
    this.worker = startWorker(WORKER_SOURCE, (message, lacksMemory) =>
      this.end(
        lacksMemory
          ? new MemoryLimitError("the call needs more than JavaScript's heap")
          : new WasmodelsError(`the worker failed: ${message}`),
      ),
    );
    this.worker.listen((reply: Reply) => {
      this.inbox.push(reply);
      this.wake?.();
    });
    this.worker.hold(false);
  }

  post(request: Request): void {
    this.isUsed = true;
    this.worker.post(request);
  }

  async receive(milliseconds: number, signal?: AbortSignal): Promise<Reply> {
    if (this.inbox.length === 0 && !this.ending && !signal?.aborted) {
      const arrival = new Promise<void>((resolve) => (this.wake = resolve));
      const wake = this.wake!;
      const timer = milliseconds < LONGEST_TIMER ? setTimeout(wake, milliseconds) : undefined;
      signal?.addEventListener("abort", wake);
      this.worker.hold(true);
      await arrival;
      this.worker.hold(false);
      signal?.removeEventListener("abort", wake);
      clearTimeout(timer);
    }
    signal?.throwIfAborted();
    if (this.ending) throw this.ending;
    if (this.inbox.length === 0) throw new TimeLimitError();
    return this.inbox.shift()!;
  }

  end(reason: Error = new WasmodelsError("the session is closed")): void {
    this.ending ??= reason;
    this.worker.terminate();
    this.wake?.();
  }
}

const idle = new Map<Thread, ReturnType<typeof setTimeout>>();
const waiting = new Set<(thread: Thread) => void>();
let lent = 0;
let growth: ReturnType<typeof setTimeout> | undefined;

/** Many short calls share a few threads, yet no call waits for a long one to end. */
export function borrow(signal?: AbortSignal): Promise<Thread> {
  return new Promise((resolve, reject) => {
    const leave = (): void => {
      waiting.delete(take);
      reject(signal!.reason as Error);
    };
    const take = (thread: Thread): void => {
      signal?.removeEventListener("abort", leave);
      resolve(thread);
    };
    signal?.throwIfAborted();
    signal?.addEventListener("abort", leave, { once: true });
    waiting.add(take);
    serve(0);
  });
}

export function giveBack(thread: Thread): void {
  lent--;
  if (!thread.ending) {
    const retire = (): void => {
      idle.delete(thread);
      thread.end();
    };
    idle.set(thread, idleTimer(retire, IDLE_MILLISECONDS));
    if (idle.size > PROCESSORS) retire();
  }
  serve(0);
}

function serve(extra: number): void {
  for (const take of waiting) {
    const [free] = idle.keys();
    if (!free && lent >= PROCESSORS && extra-- <= 0) break;
    clearTimeout(idle.get(free));
    idle.delete(free);
    waiting.delete(take);
    lent++;
    clearTimeout(growth);
    growth = undefined;
    take(free ?? new Thread());
  }
  const grow = (): void => {
    growth = undefined;
    serve(1);
  };
  if (waiting.size > 0) growth ??= setTimeout(grow, PATIENCE_MILLISECONDS);
}
