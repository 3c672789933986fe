import type { Backend } from "../../backends/backend.js";
import { Origin } from "../../translate/theory.js";
import type { Level } from "./objective.js";

/** That at least `count` of the literals are true costs `weight`. */
interface Excess {
  literals: number[];
  count: number;
  weight: number;
}

/**
 * A level's cost, rewritten by each unsatisfiable core into a higher lower bound and new soft literals
 * (OLL: Andres et al. 2012), heaviest literals first (Ansótegui et al. 2012) and with the rewriting
 * put off until no core is left (Berg and Järvisalo 2017).
 */
export class SoftLiterals {
  lowerBound: number;
  /** The positive weight that is left to each literal. */
  private readonly weights = new Map<number, number>();
  /** For a literal that counts a core, the next count, which costs nothing while the literal is false. */
  private readonly following = new Map<number, Excess>();
  private postponed: Excess[] = [];
  private stratum = Infinity;

  constructor(
    level: Level,
    private readonly backend: Backend,
  ) {
    this.lowerBound = level.least;
    for (const [i, literal] of level.literals.entries()) this.weights.set(literal, level.weights[i]);
    this.widen();
  }

  weightOf(literal: number): number {
    return this.weights.get(literal)!;
  }

  assumptions(): number[] {
    const assumptions: number[] = [];
    for (const [literal, weight] of this.weights) if (weight >= this.stratum) assumptions.push(-literal);
    return assumptions;
  }

  /** Whether each literal of the core still has some weight. */
  canRelax(core: number[]): boolean {
    return core.length > 0 && core.every((assumption) => this.weights.has(-assumption));
  }

  /** Pre: `canRelax`. */
  relax(core: number[]): void {
    const literals = core.map((assumption) => -assumption);
    const weight = literals.reduce((least, literal) => Math.min(least, this.weights.get(literal)!), Infinity);
    this.lowerBound += weight;
    for (const literal of literals) {
      const left = this.weights.get(literal)! - weight;
      if (left > 0) this.weights.set(literal, left);
      else this.weights.delete(literal);
      if (this.following.has(literal)) this.postponed.push(this.following.get(literal)!);
      this.following.delete(literal);
    }
    this.add(literals, Origin.UnsatCore);
    if (literals.length > 1) this.postponed.push({ literals, count: 2, weight });
  }

  /** Call when the assumptions can hold together: it brings in the postponed literals, or else lighter ones. */
  widen(): void {
    if (this.postponed.length > 0) {
      for (const excess of this.postponed) this.define(excess);
      this.postponed = [];
      return;
    }
    let heaviest = 0;
    for (const weight of this.weights.values()) if (weight < this.stratum) heaviest = Math.max(heaviest, weight);
    this.stratum = Math.floor(heaviest / 2) + 1;
  }

  /** Makes false the literals that alone would take the cost above `cost`. */
  harden(cost: number): void {
    for (const [literal, weight] of this.weights) {
      if (this.lowerBound + weight <= cost) continue;
      this.add([-literal], Origin.Hardening);
      this.weights.delete(literal);
    }
  }

  private add(clause: number[], origin: Origin): void {
    const { theory } = this.backend;
    theory.from(origin, () => theory.clause(clause));
  }

  private define({ literals, count, weight }: Excess): void {
    const output = this.backend.theory.newVariable();
    this.backend.theory.sum(output, literals, new Array<number>(literals.length).fill(1), count);
    this.backend.keep?.([output]);
    this.weights.set(output, weight);
    if (count < literals.length) this.following.set(output, { literals, count: count + 1, weight });
  }
}
