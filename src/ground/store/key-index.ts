import { NO_VALUE, type Value, type Values } from "../../syntax/values/values.js";
import { ABSENT, Chains, END, Table } from "./table.js";

/**
 * A place in an atom: a column, then for each function term on the way its functor, its arity and the argument to take.
 * A path that ends without an argument only asks for that functor, and its value is 0.
 */
export type Path = number[];

export function valueAt(table: Table, row: number, path: Path, values: Values): Value {
  let value = table.cells[table.start(row) + path[0]];
  for (let i = 1; i < path.length; i += 3) {
    if (!values.has(value, path[i], path[i + 1])) return NO_VALUE;
    value = i + 2 < path.length ? values.argument(value, path[i + 2]) : 0;
  }
  return value;
}

/** The rows of a table, grouped by their values at some paths. */
export class KeyIndex {
  private readonly keys: Table;
  private readonly chains = new Chains();
  private readonly key: Int32Array;

  constructor(
    private readonly table: Table,
    private readonly paths: readonly Path[],
    private readonly values: Values,
  ) {
    this.keys = new Table(paths.length);
    this.key = new Int32Array(paths.length);
  }

  /** Takes in the table's new rows, and gives each row's successor in its group. */
  refresh(): Int32Array {
    const { table, paths, key, chains } = this;
    chains.next.reserve(table.count - chains.next.length);
    for (let row = chains.next.length; row < table.count; row++) {
      let i = 0;
      while (i < paths.length && (key[i] = valueAt(table, row, paths[i], this.values)) !== NO_VALUE) i++;
      chains.append(i === paths.length ? this.keys.insert(key, 0) : ABSENT);
    }
    return chains.next.data;
  }

  first(key: Int32Array): number {
    const group = this.keys.find(key, 0);
    return group === ABSENT ? END : this.chains.first(group);
  }
}

const SAMPLE_SIZE = 256;

export interface Spread {
  /** The table's size when this was estimated. */
  rows: number;
  /** The share of the rows that have the path at all. */
  share: number;
  distinct: number;
}

/** Estimates from a sample: the values seen once or twice tell how many were not seen. Pre: the table has rows. */
export function spreadOf(table: Table, path: Path, values: Values): Spread {
  const rows = table.count;
  const size = Math.min(rows, SAMPLE_SIZE);
  const times = new Map<Value, number>();
  let matches = 0;
  for (let i = 0; i < size; i++) {
    // Scattered, since evenly spaced rows fall into step with regular data.
    const value = valueAt(table, size === rows ? i : (i * i * 7919 + i * 2654435761) % rows, path, values);
    if (value === NO_VALUE) continue;
    matches++;
    times.set(value, (times.get(value) ?? 0) + 1);
  }
  const frequency = [0, 0, 0];
  for (const seen of times.values()) if (seen <= 2) frequency[seen]++;
  const unseen = size === rows ? 0 : (frequency[1] * (frequency[1] - 1)) / (2 * frequency[2] + 2);
  const share = Math.max(matches, 0.5) / size;
  return { rows, share, distinct: Math.max(1, Math.min(rows * share, times.size + unseen)) };
}
