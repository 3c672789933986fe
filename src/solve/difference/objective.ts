import type { Assignment } from "../../backends/backend.js";
import { inputError } from "../../base/errors.js";
import { nearest } from "../../base/spelling.js";
import { ZERO } from "../../program/differences.js";
import type { Theory } from "../../translate/theory.js";
import type { Search } from "../search.js";
import type { DifferenceConstraints } from "./constraints.js";
import { reachable, reversed } from "./paths.js";

/** The value of one variable of `&diff`, as a cost. */
export class VariableObjective {
  /** No answer costs less. */
  readonly least: number;
  /** Whether the constraints could leave room below the value that an answer shows. */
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
    throw inputError("incompatible", `no &diff constraint has the variable ${name} to minimise`, hint);
  }

  private constructor(
    readonly constraints: DifferenceConstraints,
    private readonly node: number,
    private readonly theory: Theory,
  ) {
    const { edges, nodeCount, graph } = constraints;
    constraints.forgetBounds();
    // A variable that nothing bounds from above is never shown negative, so search may assume that.
    const bounded = reachable(edges.map(reversed), nodeCount, ZERO);
    const literal = this.theory.newGuard();
    this.theory.clause([literal]);
    for (const to of graph.variables.values()) {
      if (!bounded.has(to)) constraints.addBound({ literal, from: ZERO, to, weight: 0 });
    }
    this.hasRoom = bounded.size > 1;
    this.least = this.hasRoom ? -graph.span : 0;
  }

  costOf(model: Assignment): number {
    return this.constraints.values(model)[this.node];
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

  /** Takes the highest costs that the user allows. */
  limit([most, further]: readonly number[]): void {
    if (further !== undefined)
      throw inputError(
        "incompatible",
        "only the first cost can be bounded while a variable is minimised",
        "give one bound",
      );
    if (most !== undefined) this.require(most);
  }

  require(cost: number): void {
    this.theory.clause([this.atMost(cost)]);
  }
}
