import type { Verdict } from "../../backends/backend.js";
import type { Edge } from "../../program/differences.js";

const [FIRST_WIDTH, LEAST_WIDTH, WIDTH_STEP] = [0.3, 0.01, 1.05];
/** Its multiples spread evenly between 0 and 1. */
const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

/** Neighbourhoods of a schedule: what happens within a window of time is decided afresh, and the rest keeps its order. */
export class Windows {
  /** Those of the best answer, by node. */
  values: Float64Array = new Float64Array(0);
  /** As a share of the variables. */
  private width = FIRST_WIDTH;
  private count = 0;

  /** The literals of the edges that the next neighbourhood keeps. */
  keptOf(edges: readonly Edge[]): number[] {
    const { values, width } = this;
    const times = values.toSorted();
    const start = ((++this.count * GOLDEN_RATIO) % 1) * (1 + width / 2) - (3 * width) / 4;
    const [first, last] = [start, start + width].map(
      (share) => times[Math.max(0, Math.min(times.length - 1, Math.floor(share * times.length)))],
    );
    const isFree = (node: number): boolean => values[node] >= first && values[node] <= last;
    const kept = edges.filter(({ from, to }) => !isFree(from) || !isFree(to));
    // Short edges imply most of the others, and the assumptions then take few steps of search.
    kept.sort((a, b) => values[a.to] - values[b.to] || values[b.from] - values[a.from]);
    return [...new Set(kept.map(({ literal }) => literal))];
  }

  /** Windows widen while they are searched to the end, and narrow while they are not. */
  report(verdict: Verdict): void {
    if (verdict === "unsatisfiable") this.width = Math.min(1, this.width * WIDTH_STEP);
    if (verdict === "unknown") this.width = Math.max(LEAST_WIDTH, this.width / WIDTH_STEP);
  }
}
