/** Worker threads, in Node and in browsers. It imports nothing from Node, so that bundlers need no configuration. */
const nodeThreads = globalThis.process?.getBuiltinModule?.("node:worker_threads");

export interface Port {
  post(message: unknown): void;
  listen(onMessage: (message: never) => void): void;
}

export interface WorkerHandle extends Port {
  /** Whether it keeps Node's process alive. */
  hold(isHeld: boolean): void;
  terminate(): void;
}

export const PROCESSORS: number =
  globalThis.navigator?.hardwareConcurrency ?? globalThis.process.getBuiltinModule("node:os").availableParallelism();

let scriptUrl: string | undefined;

export function startWorker(source: string, onCrash: (message: string, lacksMemory: boolean) => void): WorkerHandle {
  if (nodeThreads) {
    const worker = new nodeThreads.Worker(source, { eval: true, execArgv: [] });
    worker.on("error", ({ message, code }: NodeJS.ErrnoException) =>
      onCrash(message, code === "ERR_WORKER_OUT_OF_MEMORY"),
    );
    return {
      post: (message) => worker.postMessage(message),
      listen: (onMessage) => worker.on("message", onMessage as (message: unknown) => void),
      hold: (isHeld) => (isHeld ? worker.ref() : worker.unref()),
      terminate: () => void worker.terminate(),
    };
  }
  const worker = new Worker((scriptUrl ??= URL.createObjectURL(new Blob([source], { type: "text/javascript" }))));
  worker.onerror = ({ message }) => onCrash(message ?? "the page does not allow workers from blob: URLs", false);
  return { ...browserPort(worker), hold: () => undefined, terminate: () => worker.terminate() };
}

/** Inside the worker: the way to the thread that started it. */
export function parentPort(): Port {
  const port = nodeThreads?.parentPort;
  if (!port) return browserPort(globalThis as unknown as Worker);
  return {
    post: (message) => port.postMessage(message),
    listen: (onMessage) => port.on("message", onMessage as (message: unknown) => void),
  };
}

function browserPort(other: Worker): Port {
  return {
    post: (message) => other.postMessage(message),
    listen: (onMessage) => (other.onmessage = ({ data }) => onMessage(data as never)),
  };
}

/** A timer that does not keep Node's process alive. */
export function idleTimer(action: () => void, milliseconds: number): ReturnType<typeof setTimeout> {
  const timer = setTimeout(action, milliseconds);
  timer.unref?.();
  return timer;
}
