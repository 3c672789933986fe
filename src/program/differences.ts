import { inputError } from "../base/errors.js";

/** While the literal holds, the value of the node `to` is at least that of `from` plus the weight. */
export interface Edge {
  literal: number;
  from: number;
  to: number;
  weight: number;
}

/** The node whose value is 0. */
export const ZERO = 0;

export interface GroundEdge extends Edge {
  /** The position of its statement, or -1 if the program came ground. */
  at: number;
}

/** The constraints of `&diff` and `#edge`, as one graph. A set of edges can hold unless it has a cycle of positive weight. */
export class Differences {
  readonly edges: GroundEdge[] = [];
  /** By node. */
  readonly names = ["0"];
  /** The nodes of `&diff`, by name. Those of `#edge` are others, and have no values to show. */
  readonly variables = new Map<string, number>();
  /** No path without a repeated node weighs more than this, or less than its negative. */
  span = 0;
  private readonly vertices = new Map<string, number>();
  private readonly heaviest = [0];

  variable(name: string): number {
    return name === this.names[ZERO] ? ZERO : this.node(this.variables, name);
  }

  /** An edge of `#edge`, which has to lead to a greater value. */
  addAcyclic(literal: number, from: string, to: string, at = -1): void {
    this.add({ literal, from: this.node(this.vertices, from), to: this.node(this.vertices, to), weight: 1, at });
  }

  add(edge: GroundEdge): void {
    const rise = Math.max(0, Math.abs(edge.weight) - this.heaviest[edge.from]);
    this.heaviest[edge.from] += rise;
    this.span += rise;
    this.edges.push(edge);
  }

  /** A copy with the same nodes, and these edges. */
  withEdges(edges: readonly GroundEdge[]): Differences {
    const copy = new Differences();
    for (const [node, name] of this.names.entries()) {
      if (node !== ZERO) copy.node(this.variables.get(name) === node ? copy.variables : copy.vertices, name);
    }
    for (const edge of edges) copy.add(edge);
    return copy;
  }

  /** As the language writes it. */
  text({ from, to, weight }: Edge): string {
    const { names } = this;
    const isAcyclic = this.vertices.get(names[from]) === from;
    return isAcyclic ? `#edge (${names[from]},${names[to]})` : `&diff { ${names[from]} - ${names[to]} } <= ${-weight}`;
  }

  private node(nodes: Map<string, number>, name: string): number {
    if (!nodes.has(name)) {
      nodes.set(name, this.names.push(name) - 1);
      this.heaviest.push(0);
    }
    return nodes.get(name)!;
  }
}

/** `what` is the work that cannot take them, such as "the well-founded model". */
export function refuseDifferences({ differences }: { differences?: Differences }, what: string): void {
  if (!differences) return;
  const [first] = differences.edges;
  const name = differences.text(first).split(" ")[0];
  throw inputError(
    "unsupported",
    `${what} cannot take ${name}`,
    "solve the program itself, or state these constraints with rules",
  );
}
