import type { Moment } from "./results.js";

/** Negative if `a` is the lower, by the first level on which they differ. A missing level costs nothing. */
export function compareLevels(a: readonly number[], b: readonly number[]): number {
  for (let level = 0; level < Math.max(a.length, b.length); level++) {
    const difference = (a[level] ?? 0) - (b[level] ?? 0);
    if (difference !== 0) return difference;
  }
  return 0;
}

/** So many moments are kept as they come. Later ones are kept if they lie a hundredth of the time apart. */
export const EXACT_MOMENTS = 200;
const RESOLUTION = 1.01;

/** The course of costs as they fall, or of a bound as it rises. */
export class Timeline {
  moments: Moment[] = [];

  constructor(private readonly direction: "falling" | "rising") {}

  get last(): number[] | undefined {
    return this.moments.at(-1)?.costs;
  }

  /** Asks for the time only if the costs are news. A bound may have only the first levels. */
  note(costs: readonly number[] | undefined, now: () => number): void {
    if (!costs?.length || !costs.every(Number.isFinite)) return;
    const { moments, last } = this;
    const shared = Math.min(costs.length, last?.length ?? 0);
    const change = compareLevels(costs.slice(0, shared), last?.slice(0, shared) ?? []);
    const isNews = change === 0 ? costs.length > (last?.length ?? 0) : change < 0 === (this.direction === "falling");
    if (!isNews) return;
    const isCrowded = moments.length > EXACT_MOMENTS && moments.at(-1)!.seconds <= moments.at(-2)!.seconds * RESOLUTION;
    if (isCrowded) moments.pop();
    moments.push({ seconds: Number(now().toFixed(5)), costs: [...costs] });
  }
}
