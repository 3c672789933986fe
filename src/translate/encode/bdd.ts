import type { Circuit } from "../circuit.js";
import { FALSE, TRUE } from "../theory.js";

/** "The terms from some level on reach the bound", which is the same function for all bounds from `least` to `most`. */
interface Node {
  least: number;
  most: number;
  /** 0 until the node is encoded. */
  literal: number;
}

interface Branch {
  node: Node;
  level: number;
  ifTrue: Node;
  ifFalse: Node;
}

const REACHED: Node = { least: -Infinity, most: 0, literal: TRUE };

/** Where the first node that ends at or after `bound` is. */
function position(nodes: Node[], bound: number): number {
  let [low, high] = [0, nodes.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (nodes[middle].most < bound) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The reduced decision diagram of a sum, whose nodes all its bounds share (Abío et al. 2012). */
export class SumDiagram {
  /** Each level's nodes, by their bounds. */
  private readonly levels: Node[][] = [];

  /** Pre: the weights total less than 2^53. Falling weights give the smallest diagrams. */
  constructor(
    private readonly literals: number[],
    private readonly weights: number[],
    private nodesLeft: number,
  ) {
    for (let level = weights.length, rest = 0; level >= 0; rest += weights[--level]) {
      this.levels.push([REACHED, { least: rest + 1, most: Infinity, literal: FALSE }]);
    }
    this.levels.reverse();
  }

  /** Undefined, with no clause made, if the nodes run out. The diagram is then of no further use. */
  reaches(circuit: Circuit, bound: number): number | undefined {
    const branches: Branch[] = [];
    // The bounds along the path from the root, one for each level.
    const path = this.find(0, bound) ? [] : [bound];
    while (path.length > 0) {
      const level = path.length - 1;
      const weight = this.weights[level];
      const ifTrue = this.find(level + 1, path[level] - weight);
      const ifFalse = this.find(level + 1, path[level]);
      if (!ifTrue || !ifFalse) {
        path.push(ifTrue ? path[level] : path[level] - weight);
        continue;
      }
      if (--this.nodesLeft < 0) return undefined;
      const least = Math.max(ifTrue.least + weight, ifFalse.least);
      const node = { least, most: Math.min(ifTrue.most + weight, ifFalse.most), literal: 0 };
      this.levels[level].splice(position(this.levels[level], least), 0, node);
      branches.push({ node, level, ifTrue, ifFalse });
      path.pop();
    }
    for (const { node, level, ifTrue, ifFalse } of branches) {
      node.literal = circuit.monotoneChoice(this.literals[level], ifTrue.literal, ifFalse.literal);
    }
    return this.find(0, bound)?.literal;
  }

  private find(level: number, bound: number): Node | undefined {
    const node = this.levels[level][position(this.levels[level], bound)];
    return node.least <= bound ? node : undefined;
  }
}
