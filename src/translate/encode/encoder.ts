import type { Circuit } from "../circuit.js";
import { SumDiagram } from "./bdd.js";
import { addedDigits, bitColumns, digitsReach, sortedDigits, sorterSize, type Digits } from "./digits.js";
import { counterSize, countUnary, reaches, type Unary } from "./unary.js";
import { FALSE, negated, total, type WeightedSum } from "../theory.js";

/** The sizes above which an encoding gives way to one that is smaller but propagates less. */
export interface EncodingLimits {
  diagramNodes: number;
  comparators: number;
}

const DEFAULT_LIMITS: EncodingLimits = { diagramNodes: 50_000, comparators: 50_000 };
/** A diagram propagates better than sorters, which is worth this many nodes for each of their comparators. */
const NODES_PER_COMPARATOR = 4;
const MOST_PAIRWISE = 6;

/** What has been built over the same terms. */
interface Networks {
  counter?: Unary;
  diagram?: SumDiagram;
  digits?: Digits;
}

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}

/** Separates the literals that reach the bound alone from the rest, which it sorts and divides by its common factor. */
function split({ literals, weights, bound }: WeightedSum): { sufficient: number[]; rest: WeightedSum } {
  const order = [...literals.keys()].filter((i) => weights[i] < bound);
  order.sort((i, j) => weights[j] - weights[i] || Math.abs(literals[i]) - Math.abs(literals[j]));
  const factor = order.reduce((divisor, i) => greatestCommonDivisor(weights[i], divisor), 0) || 1;
  const remainder = bound % factor;
  const rest = {
    literals: order.map((i) => literals[i]),
    weights: order.map((i) => weights[i] / factor),
    bound: (bound - remainder) / factor + Math.sign(remainder),
  };
  return { sufficient: literals.filter((_, i) => weights[i] >= bound), rest };
}

/** Turns pseudo-Boolean constraints into clauses. Bounds on the same terms share their networks. */
export class SumEncoder {
  private readonly networks = new Map<string, Networks>();

  constructor(
    private readonly circuit: Circuit,
    private readonly limits = DEFAULT_LIMITS,
  ) {}

  /** Pre: the bound is positive. */
  require(sum: WeightedSum): void {
    const { sufficient, rest } = split(sum);
    if (rest.weights[0] === 1 && rest.bound === rest.literals.length - 1) {
      this.atMostOne(negated(rest).literals, this.circuit.or(sufficient));
    } else this.circuit.clause([...sufficient, this.reaches(rest)]);
  }

  /** A literal that holds exactly when the sum reaches its bound. Pre: the bound is positive. */
  literalOf(sum: WeightedSum): number {
    const { sufficient, rest } = split(sum);
    return this.circuit.or([...sufficient, this.reaches(rest)]);
  }

  /** Pairwise within short runs, each of which then stands as one literal in the next. */
  private atMostOne(literals: number[], unless: number): void {
    let run: number[] = [];
    for (const literal of literals) {
      if (literals.length > MOST_PAIRWISE && run.length === 3) run = [this.circuit.or(run)];
      for (const earlier of run) this.circuit.clause([unless, -earlier, -literal]);
      run.push(literal);
    }
  }

  /** Pre: the weights fall. */
  private reaches(sum: WeightedSum): number {
    const { literals, weights, bound } = sum;
    const most = total(weights);
    if (bound > most) return FALSE;
    // Only the adders never compute with the total, which is rounded here.
    if (most > Number.MAX_SAFE_INTEGER) {
      return digitsReach(this.circuit, addedDigits(this.circuit, bitColumns(literals, weights)), bound);
    }
    if (most - weights[weights.length - 1] < bound) return this.circuit.and(literals);
    return bound > most - bound + 1 ? -this.throughNetwork(negated(sum)) : this.throughNetwork(sum);
  }

  private throughNetwork(sum: WeightedSum): number {
    const key = `${sum.literals.join()};${sum.weights.join()}`;
    const networks = this.networks.get(key) ?? {};
    this.networks.set(key, networks);
    const literal = sum.weights[0] === 1 ? this.byCounter(sum, networks) : this.byDiagram(sum, networks);
    if (literal !== undefined) return literal;
    if (!networks.digits) {
      const columns = bitColumns(sum.literals, sum.weights);
      networks.digits = (sorterSize(columns) <= this.limits.comparators ? sortedDigits : addedDigits)(
        this.circuit,
        columns,
      );
    }
    return digitsReach(this.circuit, networks.digits, sum.bound);
  }

  private byCounter({ literals, bound }: WeightedSum, networks: Networks): number | undefined {
    const counted = networks.counter?.length ?? 0;
    if (bound > counted) {
      // Doubling keeps rising bounds, as core-guided search makes them, from costing a counter each.
      const limit = Math.max(bound + 1, 2 * counted);
      const size = counterSize(literals.length, limit);
      if (size > this.limits.comparators && limit > MOST_PAIRWISE) return undefined;
      networks.counter = countUnary(this.circuit, literals, limit);
    }
    return reaches(networks.counter ?? [], bound);
  }

  private byDiagram({ literals, weights, bound }: WeightedSum, networks: Networks): number | undefined {
    if (networks.digits) return undefined;
    if (!networks.diagram) {
      const worthwhile = NODES_PER_COMPARATOR * sorterSize(bitColumns(literals, weights));
      networks.diagram = new SumDiagram(literals, weights, Math.min(worthwhile, this.limits.diagramNodes));
    }
    const literal = networks.diagram.reaches(this.circuit, bound);
    if (literal === undefined) networks.diagram = undefined;
    return literal;
  }
}
