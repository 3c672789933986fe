import type { Control } from "../base/control.js";
import { Circuit } from "./circuit.js";
import { SumEncoder } from "./encode/encoder.js";
import { FALSE, guarded, Kind, KINDS, negated, total, TRUE, type Theory, type WeightedSum } from "./theory.js";

/** What takes the lowered constraints. Without `atLeast`, pseudo-Boolean constraints come as clauses too. */
export interface Target {
  /** The clause is not empty, but may repeat a variable. */
  clause(literals: number[]): void;
  atLeast?(sum: WeightedSum): void;
}

const STEPS_PER_CHECKPOINT = 4096;

/** The sum that remains when `literal` holds. */
function given(literal: number, sum: WeightedSum): WeightedSum {
  const at = sum.literals.findIndex((other) => Math.abs(other) === Math.abs(literal));
  if (at < 0) return sum;
  return {
    literals: sum.literals.toSpliced(at, 1),
    weights: sum.weights.toSpliced(at, 1),
    bound: sum.literals[at] === literal ? sum.bound - sum.weights[at] : sum.bound,
  };
}

/**
 * Rewrites a growing theory as clauses and pseudo-Boolean constraints, one model for each of the theory's.
 * The target has its own variables, since encodings need new ones between the theory's. Variable 1 is true in both.
 */
export class Lowering {
  readonly circuit: Circuit;
  private readonly encoder: SumEncoder;
  private readonly variables = [0, TRUE];
  private started = false;

  /** `arrange` may reorder the target's variables for each batch of the theory's. Else the first keep their numbers. */
  constructor(
    private readonly target: Target,
    control: Control,
    private readonly arrange?: (variables: number[]) => void,
  ) {
    let steps = 0;
    this.circuit = new Circuit((literals) => {
      if (++steps % STEPS_PER_CHECKPOINT === 0) control.checkpoint(() => `encoding: ${steps} clauses`);
      target.clause(literals);
    });
    this.encoder = new SumEncoder(this.circuit);
  }

  /** The target's literal for one of the theory's. Pre: `read` has seen its variable. */
  literal(literal: number): number {
    return literal > 0 ? this.variables[literal] : -this.variables[-literal];
  }

  /** Lowers the theory's new records, and drains them. */
  read(theory: Theory): void {
    if (!this.started) this.target.clause([TRUE]);
    this.started = true;
    this.addVariables(theory.variableCount + 1 - this.variables.length);
    const records = theory.records.view();
    const numbers = theory.weights.view();
    for (let at = 0, numberAt = 0; at < records.length;) {
      const kind: Kind = records[at++] % KINDS;
      const size = records[at++];
      const output = kind === Kind.And || kind === Kind.Sum ? this.literal(records[at++]) : TRUE;
      const literals: number[] = [];
      while (literals.length < size) literals.push(this.literal(records[at++]));
      if (kind === Kind.Clause) this.circuit.clause(literals);
      else if (kind === Kind.And) this.circuit.defineAnd(output, literals);
      else {
        const bound = numbers[numberAt++];
        this.sum(output, { literals, weights: Array.from(numbers.subarray(numberAt, numberAt + size)), bound });
        numberAt += size;
      }
    }
    theory.drain();
  }

  private addVariables(count: number): void {
    const fresh = Array.from({ length: count }, () => this.circuit.newVariable());
    this.arrange?.(fresh);
    for (const variable of fresh) this.variables.push(variable);
  }

  private sum(output: number, sum: WeightedSum): void {
    if (this.target.atLeast) {
      this.implies(output, sum);
      if (output !== TRUE) this.implies(-output, negated(sum));
    } else if (output === TRUE) this.encoder.require(sum);
    else this.circuit.defineAnd(output, [this.encoder.literalOf(sum)]);
  }

  private implies(guard: number, consequence: WeightedSum): void {
    const sum = given(guard, consequence);
    if (guard === FALSE || sum.bound <= 0) return;
    if (sum.bound > total(sum.weights)) this.circuit.clause([-guard]);
    else this.target.atLeast?.(guarded(guard, sum));
  }
}
