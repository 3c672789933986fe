import { once } from "node:events";
import { Worker } from "node:worker_threads";

/** The delay lets the main thread, if it is free, first end a solver that it has started. */
const WATCH = `
  const parent = require("node:worker_threads").workerData;
  setInterval(() => process.ppid === parent || setTimeout(() => process.kill(process.pid, "SIGKILL"), 500), 250);`;

/** A batch that is killed outright cannot stop its workers, and a worker deep in MiniSat notices nothing: a thread does. */
export async function endWithParent(): Promise<void> {
  const watcher = new Worker(WATCH, { eval: true, workerData: process.ppid, execArgv: [] });
  await once(watcher, "online");
  watcher.unref();
}
