import { adjacency, stronglyConnected, type Adjacency } from "../../base/graph.js";
import { ZERO, type Edge } from "../../program/differences.js";

/** Longest paths by the method of Bellman and Ford, a strongly connected component at a time. */
export class LongestPaths<E extends Edge> {
  /** By node, the last edge of its path. */
  private readonly parents: (E | undefined)[];
  /** A cycle of positive weight, in order. If there is one, the lengths mean nothing. */
  readonly cycle: E[] | undefined;

  /** `lengths` has where each node starts, or -Infinity, and is raised in place. */
  constructor(
    private readonly edges: readonly E[],
    readonly lengths: Float64Array,
  ) {
    const nodes = lengths.length;
    this.parents = new Array<E | undefined>(nodes).fill(undefined);
    const leaving = adjacency(nodes, (add) => edges.forEach(({ from }, index) => add(from, index)));
    const { count, of } = stronglyConnected({ ...leaving, items: leaving.items.map((index) => edges[index].to) });
    const { start, items } = adjacency(count, (add) => of.forEach((component, node) => add(component, node)));
    for (let component = count - 1; component >= 0 && !this.cycle; component--) {
      this.cycle = this.settle(new Set(items.subarray(start[component], start[component + 1])), leaving, of);
    }
  }

  /** In order. */
  pathTo(node: number): E[] {
    const path: E[] = [];
    for (let edge = this.parents[node]; edge; edge = this.parents[edge.from]) path.push(edge);
    return path.reverse();
  }

  private settle(queue: Set<number>, { start, items }: Adjacency, componentOf: Int32Array): E[] | undefined {
    const { edges, lengths, parents } = this;
    const members = [...queue];
    let rises = 0;
    for (const node of queue) {
      queue.delete(node);
      for (let i = start[node]; i < start[node + 1]; i++) {
        const edge = edges[items[i]];
        if (!(lengths[node] + edge.weight > lengths[edge.to])) continue;
        lengths[edge.to] = lengths[node] + edge.weight;
        parents[edge.to] = edge;
        if (componentOf[edge.to] !== componentOf[node]) continue;
        queue.add(edge.to);
        // Only a cycle can take a length beyond the integers that are exact.
        const isDue = ++rises % members.length === 0 || lengths[edge.to] > Number.MAX_SAFE_INTEGER;
        const cycle = isDue ? this.cycleAmong(members) : undefined;
        if (cycle) return cycle;
      }
    }
    return undefined;
  }

  /** Any cycle of parents has positive weight. */
  private cycleAmong(members: readonly number[]): E[] | undefined {
    const { parents } = this;
    const walkOf = new Map(members.map((node) => [node, -1]));
    for (const walk of members) {
      let node = walk;
      for (; walkOf.get(node) === -1; node = parents[node]?.from ?? -1) walkOf.set(node, walk);
      if (walkOf.get(node) !== walk) continue;
      const cycle = [parents[node]!];
      while (cycle.at(-1)!.from !== node) cycle.push(parents[cycle.at(-1)!.from]!);
      return cycle.reverse();
    }
    return undefined;
  }
}

export function positiveCycle<E extends Edge>(edges: readonly E[], nodes: number): E[] | undefined {
  return new LongestPaths(edges, new Float64Array(nodes)).cycle;
}

export function reversed(edge: Edge): Edge {
  return { ...edge, from: edge.to, to: edge.from };
}

/** By node: 0, or its greatest value if that is negative. */
function floorsOf(edges: readonly Edge[], nodes: number): Float64Array {
  const toZero = fromZero(edges.some(({ to }) => to === ZERO) ? edges.map(reversed) : [], nodes).lengths;
  return toZero.map((length) => (length > 0 ? -length : 0));
}

/** The lengths are the bounds from below that the edges imply, and -Infinity where there is none. */
export function fromZero<E extends Edge>(edges: readonly E[], nodes: number): LongestPaths<E> {
  const lengths = new Float64Array(nodes).fill(-Infinity);
  lengths[ZERO] = 0;
  return new LongestPaths(edges, lengths);
}

/** The least values that are not negative, except that a variable which must be negative starts from its greatest. */
export function leastValues<E extends Edge>(edges: readonly E[], nodes: number): LongestPaths<E> {
  return new LongestPaths(edges, floorsOf(edges, nodes));
}

/** The least values of all, where only the variables without a bound from below start as in `leastValues`. */
export function lowestValues<E extends Edge>(
  edges: readonly E[],
  nodes: number,
): { paths: LongestPaths<E>; bounded: Set<number> } {
  const bounded = reachable(edges, nodes, [ZERO]);
  const starts = floorsOf(edges, nodes).map((floor, node) => (node !== ZERO && bounded.has(node) ? -Infinity : floor));
  return { paths: new LongestPaths(edges, starts), bounded };
}

export function reachable(edges: readonly Edge[], nodes: number, roots: readonly number[]): Set<number> {
  const { start, items } = adjacency(nodes, (add) => edges.forEach(({ from, to }) => add(from, to)));
  const reached = new Set(roots);
  for (const node of reached) for (let i = start[node]; i < start[node + 1]; i++) reached.add(items[i]);
  return reached;
}
