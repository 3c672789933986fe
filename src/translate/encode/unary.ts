import type { Circuit } from "../circuit.js";
import { FALSE, TRUE } from "../theory.js";

/** A number in unary: entry `i` holds when the number exceeds `i`. */
export type Unary = number[];

/** Above this many pairs of inputs, splitting a merge takes fewer clauses than a totaliser's node. */
const MOST_DIRECT_PAIRS = 36;

export function reaches(number: Unary, bound: number): number {
  return bound <= 0 ? TRUE : (number[bound - 1] ?? FALSE);
}

/** A totaliser's node (Bailleux and Boufkhad 2003). */
function addDirectly(circuit: Circuit, a: Unary, b: Unary, limit: number): Unary {
  const sum = Array.from({ length: Math.min(a.length + b.length, limit) }, () => circuit.newVariable());
  for (let i = 0; i <= a.length; i++) {
    for (let j = 0; j <= b.length && i + j <= sum.length; j++) {
      if (i + j > 0) circuit.clause([-reaches(a, i), -reaches(b, j), sum[i + j - 1]]);
      if (i + j < sum.length) circuit.clause([reaches(a, i + 1), reaches(b, j + 1), -sum[i + j]]);
    }
  }
  return sum;
}

export function everyOther(number: Unary, first: 0 | 1): Unary {
  return number.filter((_, i) => i % 2 === first);
}

/** The sum, up to `limit`: Batcher's odd-even merge, with totaliser nodes for small parts (Abío et al. 2013). */
export function addUnary(circuit: Circuit, left: Unary, right: Unary, limit = Infinity): Unary {
  const [a, b] = [left.slice(0, limit), right.slice(0, limit)];
  if (a.length === 0 || b.length === 0) return a.concat(b);
  if (a.length * b.length <= MOST_DIRECT_PAIRS) return addDirectly(circuit, a, b, limit);
  const half = Math.floor(limit / 2);
  const roundedUp = addUnary(circuit, everyOther(a, 0), everyOther(b, 0), half + 1);
  const roundedDown = addUnary(circuit, everyOther(a, 1), everyOther(b, 1), half);
  return Array.from({ length: Math.min(a.length + b.length, limit) }, (_, i) => {
    const pair = Math.ceil(i / 2);
    const inputs = [reaches(roundedUp, pair + 1), reaches(roundedDown, pair)];
    return i % 2 === 1 ? circuit.or(inputs) : circuit.and(inputs);
  });
}

/** The number of true literals, up to `limit`. */
export function countUnary(circuit: Circuit, literals: number[], limit = Infinity): Unary {
  if (literals.length <= 1) return literals;
  const middle = literals.length >> 1;
  const left = countUnary(circuit, literals.slice(0, middle), limit);
  return addUnary(circuit, left, countUnary(circuit, literals.slice(middle), limit), limit);
}

/** About how many comparators `countUnary` takes. */
export function counterSize(inputs: number, limit: number): number {
  return inputs * Math.max(1, Math.log2(Math.min(inputs, limit)) ** 2 / 4);
}
