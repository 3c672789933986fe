/** What terminals, shutdowns and schedulers send to end a run. Node would answer SIGUSR1 by opening its debugger's port. */
export const STOP_SIGNALS: readonly NodeJS.Signals[] = [
  "SIGINT",
  "SIGTERM",
  "SIGHUP",
  "SIGQUIT",
  "SIGUSR1",
  "SIGUSR2",
  "SIGXCPU",
  "SIGALRM",
];

/** Those that vm does not take over. */
export const OTHER_STOP_SIGNALS = STOP_SIGNALS.filter((signal) => signal !== "SIGINT");

/** Returns the function that ends the listening, which forgets a signal that is still waiting for the event loop. */
export function onStopSignal(listener: (signal: NodeJS.Signals) => void, signals = STOP_SIGNALS): () => void {
  for (const signal of signals) process.on(signal, listener);
  return () => signals.forEach((signal) => process.off(signal, listener));
}

type VmBinding = Record<"startSigintWatchdog" | "watchdogHasPendingSigint", () => boolean>;

/**
 * Gives SIGINT to vm for good, as Node's REPL does while it evaluates, and returns the test for one that has come
 * while no script of vm's ran. A listener will not do: vm removes it for each script, and so forgets such a signal.
 * Pre: SIGINT has no listener, and gets none.
 */
export function holdSigint(): () => boolean {
  try {
    const binding = (process as unknown as { binding(name: string): VmBinding }).binding("contextify");
    const { startSigintWatchdog, watchdogHasPendingSigint } = binding;
    if (!watchdogHasPendingSigint() && startSigintWatchdog()) return watchdogHasPendingSigint;
  } catch {
    // On a Node without the binding, such a signal ends the process without a summary.
  }
  return () => false;
}

/** Closes the port that a SIGUSR1 has opened while Node was starting, and says whether there was one. */
export function closeDebugger(): boolean {
  const isAskedFor = `${process.execArgv} ${process.env.NODE_OPTIONS}`.includes("--inspect");
  if (isAskedFor || !process.features.inspector) return false;
  const inspector = process.getBuiltinModule("node:inspector");
  if (inspector.url() === undefined) return false;
  inspector.close();
  return true;
}
