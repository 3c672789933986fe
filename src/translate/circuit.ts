import { FALSE, TRUE } from "./theory.js";

/** Makes variables and clauses. Each gate's output is equivalent to its function, so its inputs determine it. */
export class Circuit {
  variableCount = 1;

  /** `emit` gets clauses that are not empty, and may keep them. */
  constructor(private readonly emit: (literals: number[]) => void) {}

  newVariable(): number {
    return ++this.variableCount;
  }

  clause(literals: number[]): void {
    if (literals.includes(TRUE)) return;
    const open = literals.includes(FALSE) ? literals.filter((literal) => literal !== FALSE) : literals;
    this.emit(open.length > 0 ? open : [FALSE]);
  }

  defineAnd(output: number, inputs: number[]): void {
    for (const input of inputs) this.clause([-output, input]);
    this.clause([output, ...inputs.map((input) => -input)]);
  }

  and(inputs: number[]): number {
    if (inputs.includes(FALSE)) return FALSE;
    const open = inputs.filter((input) => input !== TRUE);
    if (open.length <= 1) return open[0] ?? TRUE;
    const output = this.newVariable();
    this.defineAnd(output, open);
    return output;
  }

  or(inputs: number[]): number {
    return -this.and(inputs.map((input) => -input));
  }

  /** "If `condition` then `easy` else `hard`". Pre: `hard` implies `easy`. */
  monotoneChoice(condition: number, easy: number, hard: number): number {
    if (easy === hard) return easy;
    if (easy === TRUE) return this.or([condition, hard]);
    if (hard === FALSE) return this.and([condition, easy]);
    const output = this.newVariable();
    this.clause([output, -hard]);
    this.clause([output, -condition, -easy]);
    this.clause([-output, easy]);
    this.clause([-output, condition, hard]);
    return output;
  }

  /** The two bits of the number of true inputs. */
  fullAdder(a: number, b: number, c: number): { sum: number; carry: number } {
    const [sum, carry] = [this.newVariable(), this.newVariable()];
    for (const sign of [1, -1]) {
      const add = (...literals: number[]): void => this.clause(literals.map((literal) => sign * literal));
      add(-a, -b, -c, sum);
      for (const [x, y, z] of [
        [a, b, c],
        [b, c, a],
        [c, a, b],
      ]) {
        add(-x, y, z, sum);
        add(-x, -y, carry);
        // Redundant, but it lets the outputs propagate to the inputs (Eén and Sörensson 2006).
        add(-sum, -carry, x);
      }
    }
    return { sum, carry };
  }
}
