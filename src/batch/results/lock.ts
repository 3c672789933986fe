import { closeSync, openSync, readFileSync, rmSync, statSync, utimes, writeSync } from "node:fs";
import { hostname } from "node:os";
import { inputError } from "../../base/errors.js";
import { foreignFile, targetOf, writing } from "../files.js";

const HEARTBEAT_MS = 10_000;
/** A holder on another machine cannot be asked whether it lives, so it shows that by touching the file. */
const STALE_MS = 60_000;

function isAlive(pid: number): boolean {
  try {
    process.kill(pid, 0);
    return pid !== process.pid;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

function removeIfStale(lock: string, path: string): void {
  const stats = writing(path, () => statSync(lock, { throwIfNoEntry: false }));
  if (!stats) return;
  if (stats.size > 0 || !stats.isFile()) {
    const holder = stats.isFile() && /^wasmodels (\d+) (.*)\n$/.exec(writing(lock, () => readFileSync(lock, "utf8")));
    if (!holder) throw foreignFile(lock, "a lock");
    const [, pid, host] = holder;
    if (Date.now() - stats.mtimeMs < STALE_MS && (host !== hostname() || isAlive(Number(pid)))) {
      throw inputError(
        "unwritable-file",
        `process ${pid} on ${host} is writing ${path}`,
        `wait for it, or give another --out; if it has ended, its claim lapses within ${STALE_MS / 1000} s`,
      );
    }
  }
  writing(lock, () => rmSync(lock, { force: true }));
}

/** Keeps a second batch from repeating rows in the same file. Returns the function that ends the claim. */
export function claim(path: string): () => void {
  const lock = `${targetOf(path)}.lock`;
  removeIfStale(lock, path);
  writing(path, () => {
    const descriptor = openSync(lock, "wx");
    writeSync(descriptor, `wasmodels ${process.pid} ${hostname()}\n`);
    closeSync(descriptor);
  });
  const heartbeat = setInterval(() => utimes(lock, new Date(), new Date(), () => undefined), HEARTBEAT_MS).unref();
  return () => {
    clearInterval(heartbeat);
    rmSync(lock, { force: true });
  };
}
