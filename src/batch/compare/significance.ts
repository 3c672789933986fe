import { Random } from "../../backends/random.js";
import { deviation, mean, sum } from "./statistics.js";

export const LEVEL = 0.05;

/** Student's t at the two-sided 5% level, from one degree of freedom up. Beyond, 2 + 2.5/df errs on the safe side. */
const CRITICAL_T = [12.71, 4.31, 3.19, 2.78, 2.58, 2.45, 2.37, 2.31, 2.27, 2.23];

/** Welch's test with the cautious degrees of freedom, min(n) - 1. Pre: each sample has at least two values. */
export function differSignificantly(a: readonly number[], b: readonly number[]): boolean {
  const freedom = Math.min(a.length, b.length) - 1;
  const error = Math.sqrt(deviation(a) ** 2 / a.length + deviation(b) ** 2 / b.length);
  return Math.abs(mean(a) - mean(b)) > (CRITICAL_T[freedom - 1] ?? 2 + 2.5 / freedom) * error;
}

/** Up to so many differences, the signed ranks' distribution is counted out. */
export const MOST_EXACT = 100;
/** Differences are compared to this many parts of 1, so that rounding errors break no tie. */
const PRECISION = 1e9;

/** The chance that a standard normal variable lies further from 0 than `z`. */
export function normalTails(z: number): number {
  const x = Math.abs(z);
  const density = Math.exp((-x * x) / 2) / Math.sqrt(2 * Math.PI);
  if (x < 3) {
    let integral = 0;
    for (let term = x, odd = 3; term > 1e-17; term *= (x * x) / odd, odd += 2) integral += term;
    return 1 - 2 * density * integral;
  }
  // The series would lose the small tails, which Laplace's continued fraction keeps.
  let fraction = x;
  for (let depth = 100; depth > 0; depth--) fraction = x + depth / fraction;
  return (2 * density) / fraction;
}

/** The share of all choices of signs under which the positive ones of the whole numbers total at most `most`. */
function shareAtMost(numbers: readonly number[], most: number): number {
  const shares = new Float64Array(most + 1);
  shares[0] = 1;
  for (const number of numbers) {
    for (let total = most; total >= 0; total--) shares[total] = (shares[total] + (shares[total - number] ?? 0)) / 2;
  }
  return shares.reduce((a, b) => a + b);
}

export interface SignedRanks {
  /** How many differences are above and below 0. */
  positive: number;
  negative: number;
  /** The totals of their ranks. */
  positiveRanks: number;
  negativeRanks: number;
  /** Two-sided. */
  p: number;
}

/** Wilcoxon 1945. Zeros are dropped, and ties share their ranks. */
export function signedRanks(differences: readonly number[]): SignedRanks {
  const whole = differences.map((each) => Math.sign(each) * Math.round(Math.abs(each) * PRECISION));
  const kept = whole.filter((each) => each !== 0).sort((a, b) => Math.abs(a) - Math.abs(b));
  const ranks: number[] = [];
  for (let first = 0, end = 0; first < kept.length; first = end) {
    while (Math.abs(kept[end]) === Math.abs(kept[first])) end++;
    while (ranks.length < end) ranks.push((first + 1 + end) / 2);
  }
  const positiveRanks = sum(ranks.filter((_, i) => kept[i] > 0));
  const negativeRanks = sum(ranks) - positiveRanks;
  const doubled = ranks.map((rank) => 2 * rank);
  const p =
    kept.length <= MOST_EXACT
      ? Math.min(1, 2 * shareAtMost(doubled, 2 * Math.min(positiveRanks, negativeRanks)))
      : normalTails((positiveRanks - negativeRanks) / Math.sqrt(sum(ranks.map((rank) => rank * rank))));
  const positive = kept.filter((each) => each > 0).length;
  return { positive, negative: kept.length - positive, positiveRanks, negativeRanks, p };
}

/** Holm 1979. `tests` may exceed the number of values; the others then count as 1. */
export function holm(values: readonly number[], tests = values.length): number[] {
  const adjusted = [...values];
  let floor = 0;
  for (const [place, i] of [...values.keys()].sort((a, b) => values[a] - values[b]).entries()) {
    adjusted[i] = floor = Math.min(1, Math.max(floor, (tests - place) * values[i]));
  }
  return adjusted;
}

export const RESAMPLES = 2000;

/** The totals of each sample under each resampling. All samples are drawn at the same places, which keeps the pairs. */
export function resampledTotals(samples: readonly (readonly number[])[]): Float64Array[] {
  const random = new Random(1);
  const columns = samples.map((sample) => Float64Array.from(sample));
  const totals = samples.map(() => new Float64Array(RESAMPLES));
  const draws = new Float64Array(samples[0].length);
  for (let round = 0; round < RESAMPLES; round++) {
    draws.fill(0);
    for (let i = 0; i < draws.length; i++) draws[random.below(draws.length)]++;
    columns.forEach((column, which) => {
      let total = 0;
      for (let i = 0; i < draws.length; i++) total += draws[i] * column[i];
      totals[which][round] = total;
    });
  }
  return totals;
}

/** Efron's percentile interval for the ratio of two samples' means, from their resampled totals. */
export function ratioInterval(above: Float64Array, below: Float64Array): [number, number] {
  const ratios = above.map((total, i) => total / below[i]).sort();
  const outside = Math.floor((RESAMPLES * LEVEL) / 2);
  return [ratios[outside], ratios[RESAMPLES - 1 - outside]];
}
