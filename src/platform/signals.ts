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

/** Returns the function that ends the listening. */
export function onStopSignal(listener: (signal: NodeJS.Signals) => void): () => void {
  for (const signal of STOP_SIGNALS) process.on(signal, listener);
  return () => STOP_SIGNALS.forEach((signal) => process.off(signal, listener));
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
