/** Synchronous waiting that keeps the limits, for work that cannot let the event loop run. */

/** A reply mostly comes sooner than a sleep would end. Later, the naps grow with the wait. */
const [EAGER_MS, NAP_SHARE, LONGEST_NAP_MS] = [0.2, 0.1, 10];

let bed: Int32Array | undefined;

/** Repeats the attempt until it gives something. */
export function patiently<T>(attempt: () => T | undefined, checkpoint: () => void): T {
  for (const started = performance.now(); ;) {
    const result = attempt();
    if (result !== undefined) return result;
    const waited = performance.now() - started;
    if (waited < EAGER_MS) continue;
    checkpoint();
    bed ??= new Int32Array(new SharedArrayBuffer(4));
    Atomics.wait(bed, 0, 0, Math.min(LONGEST_NAP_MS, NAP_SHARE * waited));
  }
}

/** For a read or a write on a descriptor that does not block. Gives the number of bytes; 0 if the other end is closed. */
export function whenReady(transfer: () => number, checkpoint: () => void): number {
  return patiently(() => {
    try {
      return transfer();
    } catch (error) {
      return ["EAGAIN", "EINTR"].includes((error as NodeJS.ErrnoException).code!) ? undefined : 0;
    }
  }, checkpoint);
}
