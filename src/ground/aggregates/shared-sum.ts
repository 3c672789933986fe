/**
 * Many bounds on one sum, in space for its terms plus its bounds, times a logarithm. The sum's binary digits are
 * defined once, and each bound is a comparison with those. That is right only where no bound can support a term.
 */
import { ALWAYS, type Literal } from "../../program/ground-program.js";
import { NEVER, flip, type Emitter } from "../emitter.js";

/** The weights are positive, and no literal is a constant. */
export interface Terms {
  literals: readonly Literal[];
  weights: readonly number[];
}

/** Of a comparison's rules and of its place in the order. */
const LITERALS_PER_COMPARISON = 12;
/** It puts an atom before those without a hint, and after those of a user's `#heuristic`. */
const HEAD_START = 0.5;

export class SharedSum {
  /** The digits are those of the sum less `offset`. They are all 0 below that, and all 1 where they do not suffice. */
  private readonly offset: number;
  private readonly width: number;
  private readonly total: number;
  private readonly digits: Literal[] = [];
  private readonly comparisons = new Map<number, Literal>();

  /** Pre: the bounds ascend, from at least 1 to at most the total of the weights. */
  constructor(
    private readonly terms: Terms,
    private readonly bounds: readonly number[],
    private readonly emitter: Emitter,
  ) {
    this.offset = bounds[0] - 1;
    this.width = (bounds.at(-1)! - this.offset).toString(2).length;
    this.total = terms.weights.reduce((sum, weight) => sum + weight, 0);
  }

  /** An estimate of the literals that `define` writes. It is infinite if the weights leave no room for the digits. */
  get size(): number {
    const { width, bounds } = this;
    if (3 * this.total > Number.MAX_SAFE_INTEGER) return Infinity;
    const comparisons = bounds.length * (width + 1 - Math.log2(bounds.length));
    return (width + 2) * this.terms.literals.length + LITERALS_PER_COMPARISON * comparisons;
  }

  /** Gives, for each bound, the literal that holds when the sum reaches it. */
  define(): Map<number, Literal> {
    this.defineDigits();
    for (const bound of this.bounds) this.reaches(bound);
    this.tieToTerms();
    // A search that begins with the digits sets itself the task of hitting an arbitrary value exactly.
    for (const literal of this.terms.literals) {
      const hint = { modifier: "init", value: HEAD_START, priority: 0, condition: ALWAYS } as const;
      this.emitter.program.heuristics.push({ atom: Math.abs(literal), ...hint });
    }
    return this.comparisons;
  }

  /** A digit is 1 if the higher digits leave that much of the sum. */
  private defineDigits(): void {
    let { literals, weights } = this.terms;
    for (let place = this.width - 1, bound = this.offset; place >= 0; place--) {
      bound += 2 ** place;
      this.digits[place] = this.emitter.atLeast({ bound, literals, weights });
      literals = [...literals, flip(this.digits[place])];
      weights = [...weights, 2 ** place];
    }
  }

  /** Between the two rounder bounds around this one, a single digit decides. */
  private reaches(bound: number): Literal {
    const number = bound - this.offset;
    if (number === 0) return ALWAYS;
    if (number === 2 ** this.width || bound > this.total) return NEVER;
    let literal = this.comparisons.get(bound);
    if (literal !== undefined) return literal;
    let place = 0;
    while (number % 2 ** (place + 1) === 0) place++;
    const [below, above] = [this.reaches(bound - 2 ** place), this.reaches(bound + 2 ** place)];
    literal = this.emitter.or([above, this.emitter.and([below, this.digits[place]])]);
    this.comparisons.set(bound, literal);
    return literal;
  }

  /** These constraints exclude nothing. With them a comparison restricts the terms as a rule of its own would. */
  private tieToTerms(): void {
    const { emitter, total } = this;
    const { literals, weights } = this.terms;
    const bounds = [...this.comparisons.keys()].sort((a, b) => a - b);
    const reached = bounds.map((bound) => this.comparisons.get(bound)!);
    for (let i = 1; i < reached.length; i++) emitter.rule([], [reached[i], flip(reached[i - 1])]);
    emitter.forbid([], {
      bound: total + 1,
      literals: [...literals.map(flip), ...reached],
      weights: [...weights, ...bounds.map((bound, i) => bound - (bounds[i - 1] ?? 0))],
    });
    emitter.forbid([], {
      bound: total + 1,
      literals: [...literals, ...reached.map(flip)],
      weights: [...weights, ...bounds.map((bound, i) => (bounds[i + 1] ?? total + 1) - bound)],
    });
  }
}
