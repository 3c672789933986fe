/** Random graphs, and the bounds that some families take from them. Vertices count from 1. */
import type { Random } from "../src/backends/random.js";

export type Edge = [number, number];

export function upTo(last: number): number[] {
  return Array.from({ length: last }, (_, i) => i + 1);
}

/** Distinct edges without loops, beginning with `planted`. An undirected one has its smaller end first. */
export function randomEdges(
  random: Random,
  vertices: number,
  count: number,
  { directed = false, planted = [] as Edge[] } = {},
): Edge[] {
  const edges = new Map(planted.map((edge) => [edge.join(), edge]));
  while (edges.size < count) {
    const [u, v] = [1 + random.below(vertices), 1 + random.below(vertices)];
    if (u < v || (directed && u > v)) edges.set(`${u},${v}`, [u, v]);
  }
  return [...edges.values()].sort((a, b) => a[0] - b[0] || a[1] - b[1]);
}

export function randomCycle(random: Random, vertices: number): Edge[] {
  return random.shuffle(upTo(vertices)).map((vertex, i, order) => [vertex, order[(i + 1) % vertices]]);
}

/** The size of a vertex cover: the least if `exact`, else that of a greedy one. */
export function coverSize(vertices: number, edges: Edge[], exact: boolean): number {
  const neighbours = [0, ...upTo(vertices)].map((): number[] => []);
  for (const [u, v] of edges) {
    neighbours[u].push(v);
    neighbours[v].push(u);
  }
  const degrees = neighbours.map(({ length }) => length);
  const isFree = neighbours.map(() => true);
  let mostIndependent = 0;

  function setFree(some: number[], free: boolean): void {
    for (const vertex of some) {
      isFree[vertex] = free;
      for (const other of neighbours[vertex]) degrees[other] += free ? 1 : -1;
    }
  }

  const withNeighbours = (vertex: number): number[] => [vertex, ...neighbours[vertex].filter((other) => isFree[other])];

  // Some largest independent set holds a vertex of the least degree or one of its neighbours.
  function extend(candidates: number[], size: number): void {
    const free = candidates.filter((vertex) => isFree[vertex]);
    mostIndependent = Math.max(mostIndependent, size);
    if (size + free.length <= mostIndependent) return;
    const least = free.reduce((best, vertex) => (degrees[vertex] < degrees[best] ? vertex : best));
    const choices = exact && degrees[least] > 1 ? withNeighbours(least) : [least];
    for (const chosen of choices) {
      const removed = withNeighbours(chosen);
      setFree(removed, false);
      extend(free, size + 1);
      setFree(removed.slice(1), true);
    }
    setFree(choices, true);
  }

  extend(upTo(vertices), 0);
  return vertices - mostIndependent;
}

/** The length of the shortest tour that always goes to the nearest new city. `lengths` counts cities from 0. */
export function nearestNeighbourTour(lengths: number[][]): number {
  const tourFrom = (start: number): number => {
    const left = new Set(lengths.keys());
    let [here, length] = [start, 0];
    while (left.delete(here) && left.size > 0) {
      const from = lengths[here];
      here = [...left].reduce((best, city) => (from[city] < from[best] ? city : best));
      length += from[here];
    }
    return length + lengths[here][start];
  };
  return Math.min(...lengths.map((_, start) => tourFrom(start)));
}
