import type { Assignment } from "../backends/backend.js";
import { inputAtoms } from "../program/dependencies.js";
import type { GroundProgram } from "../program/ground-program.js";
import { Reduct } from "../program/reduct.js";

/**
 * Checks answers against the ground program as it was given, trusting neither the translation nor the engine.
 * Minimality within head cycles has no polynomial check, and rests on the minimality test.
 */
export class Verifier {
  private readonly reduct: Reduct;
  private readonly truth: Uint8Array;

  constructor(
    private readonly program: GroundProgram,
    private readonly literalOf: Int32Array,
  ) {
    this.reduct = new Reduct(program);
    this.truth = new Uint8Array(program.atomCount + 1);
  }

  /** Why the model gives no answer set, or undefined if it does give one. */
  flaw(model: Assignment): string | undefined {
    const { program, literalOf, truth } = this;
    for (let atom = 1; atom < truth.length; atom++) {
      truth[atom] = literalOf[atom] > 0 ? model[literalOf[atom]] : 1 - model[-literalOf[atom]];
    }
    for (let rule = 0; rule < program.ruleCount; rule++) {
      if (this.violates(rule)) return `it violates ground rule ${rule + 1}`;
    }
    for (const [atom, value] of inputAtoms(program)) {
      if (value === "true" && truth[atom] === 0) return `it lacks the external atom ${atom}`;
    }
    const [underived] = this.reduct.underived((literal) =>
      literal > 0 ? truth[literal] === 1 : truth[-literal] === 0,
    );
    return underived === undefined ? undefined : `nothing derives its atom ${underived}`;
  }

  private violates(rule: number): boolean {
    const { program, truth } = this;
    if (program.isChoice(rule)) return false;
    const literals = program.literals.data;
    const body = program.bodyStart.data[rule];
    for (let i = program.start.data[rule]; i < body; i++) if (truth[literals[i]] === 1) return false;
    let lacking = program.bound(rule);
    for (let i = body, end = program.start.data[rule + 1]; i < end; i++) {
      if (literals[i] > 0 ? truth[literals[i]] === 1 : truth[-literals[i]] === 0) lacking -= program.weight(rule, i);
    }
    return lacking <= 0;
  }
}
