import { holds, type Assignment, type Backend } from "../../backends/backend.js";
import { ZERO, type Differences, type Edge } from "../../program/differences.js";
import { translated } from "../../translate/completion.js";
import { FALSE, Origin, TRUE } from "../../translate/theory.js";
import { leastValues, lowestValues, positiveCycle, reachable, reversed, type LongestPaths } from "./paths.js";

/** Each edge gets clauses with this many of those that oppose it, the weakest first. */
const MOST_OPPONENTS = 4;

/** A program's difference constraints in its theory: watched by the core, or tested on each candidate. */
export class DifferenceConstraints {
  /** The program's, with the theory's literals. */
  readonly edges: Edge[] = [];
  /** How many candidates have had a cycle. */
  cycles = 0;
  /** Those that an optimisation has added. */
  private bounds: Edge[] = [];
  private ceilings: Edge[] = [];
  /** While its literal holds, the variable that is being minimised takes its lowest value. */
  private lowered: { node: number; literal: number } | undefined;

  constructor(
    readonly graph: Differences,
    private readonly backend: Backend,
    private readonly isWatched: boolean,
  ) {}

  get needsTest(): boolean {
    return !this.isWatched || this.ceilings.length > 0;
  }

  get nodeCount(): number {
    return this.graph.names.length;
  }

  /** Takes the edges that the program has gained. */
  takeIn(literalOf: Int32Array): void {
    const added = this.graph.edges
      .slice(this.edges.length)
      .map(({ literal, from, to, weight }) => ({ literal: translated(literalOf, literal), from, to, weight }));
    for (const edge of added) this.watch(edge, this.edges);
    this.excludePairs(added);
    if (!this.isWatched) this.backend.keep?.(added.map(({ literal }) => literal));
  }

  /** An edge that only serves search, and has no part in the values. */
  addBound(edge: Edge): void {
    this.watch(edge, this.bounds);
    this.backend.keep?.([edge.literal]);
  }

  /** Makes a bound from above apply to the variable's cost, which may exceed what the constraints alone allow. */
  addCeiling(edge: Edge): void {
    this.ceilings.push(edge);
  }

  /** Pre: the literals of earlier bounds are false for good. */
  beginMinimising(lowered: { node: number; literal: number } | undefined): void {
    [this.bounds, this.ceilings, this.lowered] = [[], [], lowered];
  }

  active(model: Assignment): Edge[] {
    return this.edges.filter(({ literal }) => holds(model, literal));
  }

  /** By node. It trusts no engine: each constraint is checked. */
  values(model: Assignment): Float64Array {
    const active = this.active(model);
    const { lowered, nodeCount } = this;
    if (lowered && holds(model, lowered.literal)) {
      const lowest = lowestValues(active, nodeCount).paths.lengths[lowered.node];
      active.push({ literal: TRUE, from: lowered.node, to: ZERO, weight: -lowest });
    }
    return this.checked(active).lengths;
  }

  /** The values of the variables in the constraints that apply. */
  shown(model: Assignment): string[] {
    const { variables } = this.graph;
    if (variables.size === 0) return [];
    const lengths = this.values(model);
    const isUsed = new Uint8Array(this.nodeCount);
    for (const { from, to } of this.active(model)) isUsed[from] = isUsed[to] = 1;
    return [...variables].filter(([, node]) => isUsed[node]).map(([name, node]) => `dl(${name},${lengths[node]})`);
  }

  /** Whether the back end's model has values. If not, it adds a clause that excludes it (Armando et al. 2004). */
  accepts(): boolean {
    if (!this.needsTest) return true;
    const model = this.backend.model();
    const clause = (this.isWatched ? undefined : this.cycleClause(model)) ?? this.ceilingClause(model);
    if (clause) this.addClause(clause);
    return !clause;
  }

  private watch(edge: Edge, list: Edge[]): void {
    list.push(edge);
    if (this.isWatched && edge.literal !== FALSE) this.backend.theory.edge(edge);
  }

  private addClause(literals: number[]): void {
    const { theory } = this.backend;
    theory.from(Origin.Cycle, () => theory.clause([...new Set(literals)]));
  }

  private checked(active: Edge[]): LongestPaths<Edge> {
    const paths = leastValues(active, this.nodeCount);
    const { lengths, cycle } = paths;
    const violated = cycle?.[0] ?? active.find(({ from, to, weight }) => !(lengths[to] >= lengths[from] + weight));
    if (!violated && lengths[ZERO] === 0) return paths;
    throw new Error(`search gave a model whose values violate ${violated ? this.graph.text(violated) : "0 = 0"}`);
  }

  private cycleClause(model: Assignment): number[] | undefined {
    const edges = [...this.active(model), ...this.bounds.filter(({ literal }) => holds(model, literal))];
    const cycle = positiveCycle(edges, this.nodeCount);
    if (cycle) this.cycles++;
    return cycle?.map(({ literal }) => -literal);
  }

  /** A path keeps the cost high, until a further edge forces the path's start lower, or gives it a bound of its own. */
  private ceilingClause(model: Assignment): number[] | undefined {
    const { nodeCount } = this;
    if (this.ceilings.length === 0) return undefined;
    const active = this.active(model);
    const { paths, bounded } = lowestValues(active, nodeCount);
    const ceiling = this.ceilings.find((edge) => holds(model, edge.literal) && paths.lengths[edge.from] > -edge.weight);
    // Where nothing limits a variable that must be negative, no cost is too low.
    if (!ceiling || (!bounded.has(ceiling.from) && paths.lengths[ceiling.from] < 0)) return undefined;
    const path = paths.pathTo(ceiling.from);
    const start = [path[0]?.from ?? ceiling.from];
    const [above, below] = [active, active.map(reversed)].map((edges) => reachable(edges, nodeCount, start));
    const further = this.edges.filter(
      ({ literal, from, to }) => (above.has(from) || (below.has(to) && !below.has(from))) && !holds(model, literal),
    );
    return [...[ceiling, ...path].map(({ literal }) => -literal), ...further.map(({ literal }) => literal)];
  }

  /** Clauses against the cycles of two edges, up front (Armando et al. 2004). */
  private excludePairs(edges: Edge[]): void {
    const { nodeCount } = this;
    const between = new Map<number, Edge[]>();
    for (const edge of edges.filter(({ literal }) => literal !== FALSE).sort((a, b) => a.weight - b.weight)) {
      const key = edge.from * nodeCount + edge.to;
      if (!between.get(key)?.push(edge)) between.set(key, [edge]);
    }
    for (const group of between.values()) {
      const { from, to } = group[0];
      const opponents = (from <= to && between.get(to * nodeCount + from)) || [];
      let first = opponents.length;
      for (const { literal, weight } of group) {
        while (first > 0 && opponents[first - 1].weight + weight > 0) first--;
        for (const opponent of opponents.slice(first, first + MOST_OPPONENTS)) {
          if (opponent.literal !== -literal) this.addClause([-literal, -opponent.literal]);
        }
      }
    }
  }
}
