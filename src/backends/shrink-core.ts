const MOST_PROBES = 200;

/**
 * Finds a core for an engine that names none, by dropping ever shorter runs of the failed assumptions.
 * It yields the sets to try, and takes whether each was unsatisfiable.
 */
export function* shrinkCore(failed: readonly number[]): Generator<number[], number[], boolean> {
  let core = [...failed];
  let probes = 0;
  for (let run = core.length; run > 1;) {
    run = Math.ceil(Math.min(run, core.length) / 2);
    for (let start = 0; start < core.length && run < core.length;) {
      if (++probes > MOST_PROBES) return core;
      const rest = core.toSpliced(start, run);
      if (yield rest) core = rest;
      else start += run;
    }
  }
  return core;
}
