/** Drops ever shorter runs of the items, the last first, while the rest suffices. */
export async function shrunk<T>(items: readonly T[], suffices: (rest: T[]) => Promise<boolean>): Promise<T[]> {
  let kept = [...items];
  for (let run = kept.length + 1; run > 1;) {
    run = Math.ceil(Math.min(run, kept.length) / 2);
    for (let end = kept.length; end > 0; end -= run) {
      const rest = [...kept.slice(0, Math.max(0, end - run)), ...kept.slice(end)];
      if (await suffices(rest)) kept = rest;
    }
  }
  return kept;
}
