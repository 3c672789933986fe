/** The maximal cubes of a table (Shen, You and Yuan 2009), which are the prime implicants of its Boolean function. */
import { Fault, LIMITS } from "../../syntax/limits.js";

/** As bit sets: it covers the subsets that have all of `present` and none of `absent`. */
export interface Cube {
  present: number;
  absent: number;
}

/** A cube is `present * SHIFT + absent` while it is worked on, so that sets can hold it. */
const SHIFT = 2 ** LIMITS.tableDomain;

/**
 * Each row is a subset of `size` atoms. With `complemented`, the cubes cover the other subsets.
 * A cube either leaves the last atom free, and then lies in both halves of the table, or is maximal in one half only.
 */
export function maximalCubes(table: Iterable<number>, size: number, complemented: boolean, tick: () => void): Cube[] {
  const known = new Map<string, number[]>();
  let work = 0;
  const cubesOf = (rows: number[], atoms: number): number[] => {
    if (rows.length === 0 || rows.length === 2 ** atoms) return (rows.length === 0) === complemented ? [0] : [];
    const key = `${atoms} ${rows}`;
    if (known.has(key)) return known.get(key)!;
    const bit = 1 << (atoms - 1);
    const without = rows.filter((row) => row < bit);
    const within = rows.slice(without.length).map((row) => row - bit);
    const free = new Set(cubesOf(complemented ? sorted([...without, ...within]) : common(without, within), atoms - 1));
    const fixing = (half: number[], mark: number): number[] =>
      cubesOf(half, atoms - 1).flatMap((cube) => (free.has(cube) ? [] : cube + mark));
    const cubes = [...free, ...fixing(without, bit), ...fixing(within, bit * SHIFT)];
    tick();
    work += rows.length + cubes.length;
    if (work > LIMITS.tableWork)
      throw new Fault("too-large", "this #catom has too many maximal cubes", "split it into tables over fewer atoms");
    known.set(key, cubes);
    return cubes;
  };
  return cubesOf(sorted(table), size).map((cube) => ({ present: Math.floor(cube / SHIFT), absent: cube % SHIFT }));
}

function sorted(rows: Iterable<number>): number[] {
  return [...new Set(rows)].sort((a, b) => a - b);
}

function common(rows: number[], others: number[]): number[] {
  const wanted = new Set(others);
  return rows.filter((row) => wanted.has(row));
}
