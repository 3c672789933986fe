import type { Circuit } from "../circuit.js";
import { addUnary, counterSize, countUnary, everyOther, reaches, type Unary } from "./unary.js";
import { FALSE, TRUE } from "../theory.js";

/** A sum's value: `bits`, the least first, below a top digit in unary. Any bound can then be tested in a few gates. */
export interface Digits {
  bits: number[];
  top: Unary;
}

/** For each power of two, the literals whose weights contain it. Division is exact where shifts would wrap. */
export function bitColumns(literals: number[], weights: number[]): number[][] {
  const columns: number[][] = [];
  literals.forEach((literal, i) => {
    for (let rest = weights[i], bit = 0; rest > 0; rest = Math.floor(rest / 2), bit++) {
      columns[bit] ??= [];
      if (rest % 2 === 1) columns[bit].push(literal);
    }
  });
  return columns;
}

/** A network of full adders (Warners 1998): linear in size, but it propagates little. */
export function addedDigits(circuit: Circuit, columns: number[][]): Digits {
  const bits: number[] = [];
  let carries: number[] = [];
  while (bits.length < columns.length || carries.length > 0) {
    const queue = carries.concat(columns[bits.length] ?? []);
    carries = [];
    for (let next = 0; next + 1 < queue.length; next += 3) {
      const isLast = next + 3 >= queue.length;
      const { sum, carry } = circuit.fullAdder(queue[next], queue[next + 1], queue[next + 2] ?? FALSE);
      queue.push(sum);
      carries.push(carry);
      if (isLast) break;
    }
    bits.push(queue.at(-1) ?? FALSE);
  }
  return { bits, top: [] };
}

function isOdd(circuit: Circuit, count: Unary): number {
  return circuit.or(everyOther(count, 0).map((odd, i) => circuit.and([odd, -reaches(count, 2 * i + 2)])));
}

/** A sorting network for each column, which passes every second output on as a carry (Eén and Sörensson 2006). */
export function sortedDigits(circuit: Circuit, columns: number[][]): Digits {
  const bits: number[] = [];
  let top = countUnary(circuit, columns[0]);
  for (const column of columns.slice(1)) {
    bits.push(isOdd(circuit, top));
    top = addUnary(circuit, everyOther(top, 1), countUnary(circuit, column));
  }
  return { bits, top };
}

/** About how many comparators `sortedDigits` takes. */
export function sorterSize(columns: number[][]): number {
  return columns.reduce((size, { length }) => size + counterSize(2 * length + 1, Infinity) / 2, 0);
}

export function digitsReach(circuit: Circuit, { bits, top }: Digits, bound: number): number {
  let lowerReach = TRUE;
  let rest = bound;
  for (const bit of bits) {
    lowerReach = rest % 2 === 1 ? circuit.and([bit, lowerReach]) : circuit.or([bit, lowerReach]);
    rest = Math.floor(rest / 2);
  }
  return circuit.monotoneChoice(lowerReach, reaches(top, rest), reaches(top, rest + 1));
}
