import type { Assignment } from "../../backends/backend.js";
import { diagnostic, inputError, type Diagnostic } from "../../base/errors.js";
import { nearest } from "../../base/spelling.js";
import { ZERO, type Edge } from "../../program/differences.js";
import { TRUE, type Theory } from "../../translate/theory.js";
import type { Search } from "../search.js";
import type { DifferenceConstraints } from "./constraints.js";
import { fromZero, reachable, reversed } from "./paths.js";

/** The variables that a bound from above, or a path from zero with a negative weight, may take below zero. */
function possiblyNegative(edges: readonly Edge[], nodes: number): Set<number> {
  const sure = fromZero(
    edges.filter(({ literal }) => literal === TRUE),
    nodes,
  ).lengths;
  const lowering = edges.filter(({ to }) => sure[to] < 0);
  const fromBelow = reachable(edges, nodes, [ZERO]);
  const dips = lowering.filter(({ from, weight }) => weight < 0 && fromBelow.has(from)).map(({ to }) => to);
  const candidates = [...reachable(edges.map(reversed), nodes, [ZERO]), ...reachable(lowering, nodes, dips)];
  return new Set(candidates.filter((node) => sure[node] < 0));
}

/**
 * The least value of one variable of `&diff` in an answer set, as its cost. Variables that nothing there bounds from
 * below count as not negative, unless they must be.
 */
export class VariableObjective {
  /** No answer costs less. */
  readonly least: number;
  /** What is to be said of the last answer whose cost was taken. */
  warning: Diagnostic | undefined;
  /** Whether the constraints could leave room below an answer's cost. */
  private readonly hasRoom: boolean;

  /** Undefined if the program has no answer set, and a later step may yet bring the variable. */
  static async named(name: string, search: Search): Promise<VariableObjective | undefined> {
    const { differences, backend } = search;
    const variables = differences?.graph.variables;
    const node = variables?.get(name.replace(/("(?:[^"\\]|\\.)*")|\s+/g, "$1"));
    if (node !== undefined) return new VariableObjective(differences!, node, backend.theory);
    if (search.mayGrow && (await search.next([])) === "unsatisfiable") return undefined;
    const near = nearest(name, [...(variables?.keys() ?? [])]);
    const hint = near ? `did you mean ${near}?` : "name a variable as answers show it in dl(NAME,VALUE)";
    throw inputError("invalid-option", `no &diff constraint has the variable ${name} to minimise`, hint);
  }

  private constructor(
    readonly constraints: DifferenceConstraints,
    private readonly node: number,
    private readonly theory: Theory,
  ) {
    const { edges, nodeCount, graph } = constraints;
    const literal = this.theory.newGuard();
    this.theory.clause([literal]);
    const negative = possiblyNegative(edges, nodeCount);
    this.hasRoom = negative.size > 0;
    constraints.beginMinimising(this.hasRoom ? { node, literal } : undefined);
    // The others are never negative in the solution that gives the cost, so search may assume that.
    for (const to of graph.variables.values()) {
      if (!negative.has(to)) constraints.addBound({ literal, from: ZERO, to, weight: 0 });
    }
    this.least = negative.has(node) ? -graph.span - 1 : 0;
  }

  /** Throws if the variable must be negative and can be as low as one likes. */
  costOf(model: Assignment): number {
    const { constraints, node } = this;
    const cost = constraints.values(model)[node];
    const name = constraints.graph.names[node];
    const isUnbounded = cost <= 0 && !reachable(constraints.active(model), constraints.nodeCount, [ZERO]).has(node);
    const problem = `${name} has no least value: in an answer set, nothing bounds it from below`;
    const hint = `add a bound, as in &diff { ${name} } >= ${cost < 0 ? "-1000" : "0"}`;
    if (isUnbounded && cost < 0) throw inputError("unbounded-variable", problem, hint);
    this.warning = isUnbounded
      ? diagnostic("warning", "unbounded-variable", `${problem}, so it is taken to be at least 0`, hint)
      : undefined;
    return cost;
  }

  /** A literal that limits the cost. Give it a value for good before an enumeration. */
  atMost(cost: number): number {
    const { constraints } = this;
    const weight = -Math.max(this.least - 1, Math.min(cost, constraints.graph.span));
    const edge = { literal: this.theory.newGuard(), from: this.node, to: ZERO, weight };
    constraints.addBound(edge);
    if (this.hasRoom) constraints.addCeiling(edge);
    return edge.literal;
  }

  /** Takes the highest cost that the user allows. */
  limit([most]: readonly number[]): void {
    if (most !== undefined) this.require(most);
  }

  require(cost: number): void {
    this.theory.clause([this.atMost(cost)]);
  }
}
