import { integers } from "../base/arrays.js";
import { adjacency, type Adjacency } from "../base/graph.js";

/** The nodes that can be reached from node 0, numbered from 1 in depth-first order. The others have the number 0. */
interface SearchTree {
  count: number;
  numberOf: Int32Array;
  /** By number, and as a number. */
  parent: Int32Array;
}

function searchTree({ start, items }: Adjacency): SearchTree {
  const nodes = start.length - 1;
  const [numberOf, parent] = [integers(nodes), integers(nodes + 1)];
  const [nextEdge, endEdge] = [integers(nodes + 1), integers(nodes + 1)];
  let count = (numberOf[0] = 1);
  endEdge[1] = start[1];
  for (let at = 1; at !== 0;) {
    if (nextEdge[at] === endEdge[at]) {
      at = parent[at];
      continue;
    }
    const target = items[nextEdge[at]++];
    if (numberOf[target] !== 0) continue;
    parent[++count] = at;
    at = numberOf[target] = count;
    nextEdge[at] = start[target];
    endEdge[at] = start[target + 1];
  }
  return { count, numberOf, parent };
}

/** For each number, that of its nearest dominator (Lengauer and Tarjan 1979), without recursion. */
function nearestDominators({ start, items }: Adjacency, { count, numberOf, parent }: SearchTree): Int32Array {
  const sources = adjacency(count + 1, (add) => {
    for (let node = 0; node < numberOf.length; node++) {
      if (numberOf[node] === 0) continue;
      for (let i = start[node]; i < start[node + 1]; i++) add(numberOf[items[i]], numberOf[node]);
    }
  });
  const [semi, best, ancestor, nearest, path] = Array.from({ length: 5 }, () => integers(count + 1));
  /** Linked lists of the numbers that share a semidominator. */
  const [firstWaiting, nextWaiting] = [integers(count + 1), integers(count + 1)];
  for (let at = 1; at <= count; at++) semi[at] = best[at] = at;

  /** The number with the least semidominator on the way up through the finished part of the tree. */
  function leastAbove(from: number): number {
    let depth = 0;
    for (let at = from; ancestor[ancestor[at]] !== 0; at = ancestor[at]) path[depth++] = at;
    while (depth > 0) {
      const at = path[--depth];
      if (semi[best[ancestor[at]]] < semi[best[at]]) best[at] = best[ancestor[at]];
      ancestor[at] = ancestor[ancestor[at]];
    }
    return best[from];
  }

  for (let at = count; at > 1; at--) {
    for (let i = sources.start[at]; i < sources.start[at + 1]; i++) {
      semi[at] = Math.min(semi[at], semi[leastAbove(sources.items[i])]);
    }
    nextWaiting[at] = firstWaiting[semi[at]];
    firstWaiting[semi[at]] = at;
    const above = (ancestor[at] = parent[at]);
    for (let waiting = firstWaiting[above]; waiting !== 0; waiting = nextWaiting[waiting]) {
      const least = leastAbove(waiting);
      nearest[waiting] = semi[least] < semi[waiting] ? least : above;
    }
    firstWaiting[above] = 0;
  }
  for (let at = 2; at <= count; at++) if (nearest[at] !== semi[at]) nearest[at] = nearest[nearest[at]];
  return nearest;
}

/** Tells which nodes lie on every path from node 0 to another. */
export class Dominators {
  private readonly numberOf: Int32Array;
  /** By number: the nodes that one dominates have the `size` places from its own on. */
  private readonly place: Int32Array;
  private readonly size: Int32Array;

  constructor(graph: Adjacency) {
    const tree = searchTree(graph);
    const { count } = tree;
    const nearest = nearestDominators(graph, tree);
    const [place, size, used] = Array.from({ length: 3 }, () => integers(count + 1));
    for (let at = count; at > 1; at--) size[nearest[at]] += ++size[at];
    size[1]++;
    for (let at = 2; at <= count; at++) {
      place[at] = place[nearest[at]] + 1 + used[nearest[at]];
      used[nearest[at]] += size[at];
    }
    this.numberOf = tree.numberOf;
    this.place = place;
    this.size = size;
  }

  /** Each node dominates itself, and every node that no path reaches. */
  dominates(gate: number, node: number): boolean {
    const { numberOf, place } = this;
    const distance = place[numberOf[node]] - place[numberOf[gate]];
    return numberOf[node] === 0 || (distance >= 0 && distance < this.size[numberOf[gate]]);
  }
}
