import { copied, integers } from "./arrays.js";

/** Lists of integers by key, in one array: those of key `k` are `items[start[k] .. start[k + 1])`. */
export interface Adjacency {
  start: Int32Array;
  items: Int32Array;
}

/** Groups pairs by key. `forEachPair` is run twice, and must give the same pairs each time. */
export function adjacency(keys: number, forEachPair: (add: (key: number, item: number) => void) => void): Adjacency {
  const start = integers(keys + 2);
  let items: Int32Array | undefined = undefined;
  // One function serves both runs, so that V8 inlines it.
  const add = (key: number, item: number): void => {
    if (items === undefined) start[key + 2]++;
    else items[start[key + 1]++] = item;
  };
  forEachPair(add);
  for (let key = 2; key < start.length; key++) start[key] += start[key - 1];
  items = integers(start[keys + 1]);
  forEachPair(add);
  return { start: start.subarray(0, keys + 1), items };
}

export interface Components {
  count: number;
  /** Each node's component. An edge never leads to a higher number. */
  of: Int32Array;
}

/** Strongly connected components (Tarjan 1972), without recursion so that long chains fit. */
export function stronglyConnected({ start, items }: Adjacency): Components {
  const nodes = start.length - 1;
  const of = integers(nodes).fill(-1);
  const order = integers(nodes);
  const low = integers(nodes);
  const nextEdge = copied(start, integers(start.length));
  const path = integers(nodes);
  const open = integers(nodes);
  let count = 0;
  let visited = 0;
  let openSize = 0;
  for (let root = 0; root < nodes; root++) {
    if (order[root] !== 0) continue;
    path[0] = root;
    for (let depth = 0; depth >= 0;) {
      const node = path[depth];
      if (order[node] === 0) {
        order[node] = low[node] = ++visited;
        open[openSize++] = node;
      }
      if (nextEdge[node] < start[node + 1]) {
        const target = items[nextEdge[node]++];
        if (order[target] === 0) path[++depth] = target;
        else if (of[target] < 0 && order[target] < low[node]) low[node] = order[target];
        continue;
      }
      if (low[node] === order[node]) {
        do of[open[--openSize]] = count;
        while (open[openSize] !== node);
        count++;
      }
      if (--depth >= 0 && low[node] < low[path[depth]]) low[path[depth]] = low[node];
    }
  }
  return { count, of };
}
