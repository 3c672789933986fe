import { IntList } from "../../base/lists.js";
import type { Value } from "../../syntax/values/values.js";

/** Sorting costs about this many comparisons for each term. */
const COMPARISONS_PER_TERM = 32;
const [UNSEEN, UNRANKED] = [0, -1];

/** Numbers terms in their order, once they have been compared often enough to pay for the sort. */
export class Ranking {
  /** By a term's index, its rank from 1 on. */
  private readonly ranks = new IntList();
  private readonly terms: Value[] = [];
  private misses = 0;

  constructor(
    private readonly order: (a: Value, b: Value) => number,
    /** Whether nothing but the result matters when these neighbours are compared. Otherwise no new term is ranked. */
    private readonly isRoutine: (low: Value, high: Value) => boolean,
  ) {}

  /** As the order, or 0 if that must be asked. Pre: neither value is a small integer. */
  compare(a: Value, b: Value): number {
    const [first, second] = [this.rankOf(a), this.rankOf(b)];
    if (first > 0 && second > 0) return first - second;
    if (++this.misses > COMPARISONS_PER_TERM * this.terms.length) this.sort();
    return 0;
  }

  private rankOf(value: Value): number {
    const { ranks } = this;
    while (ranks.length <= value >> 1) ranks.push(UNSEEN);
    if (ranks.data[value >> 1] === UNSEEN) {
      ranks.data[value >> 1] = UNRANKED;
      this.terms.push(value);
    }
    return ranks.data[value >> 1];
  }

  private sort(): void {
    const terms = this.terms.sort(this.order);
    const isRoutine = terms.every((term, i) => i === 0 || this.isRoutine(terms[i - 1], term));
    if (isRoutine) terms.forEach((term, i) => (this.ranks.data[term >> 1] = i + 1));
    this.misses = isRoutine ? 0 : -Infinity;
  }
}
