import type { Control } from "../base/control.js";
import { Lowering, type Target } from "../translate/lowering.js";
import { BlockingBackend } from "./blocking-backend.js";
import { Random } from "./random.js";

/** An engine made elsewhere, which sees the theory through a `Lowering`. */
export abstract class LoweredBackend extends BlockingBackend {
  protected readonly lowering: Lowering;
  protected calls = 0;

  /** Not every engine takes a seed, so one other than 0 shuffles the variables. */
  constructor(
    target: Target,
    seed: number,
    protected readonly control: Control,
  ) {
    super();
    const random = new Random(seed);
    this.lowering = new Lowering(target, control, seed === 0 ? undefined : (variables) => random.shuffle(variables));
  }

  statistics(): Record<string, number> {
    return { "Engine calls": this.calls, "Engine variables": this.variableCount };
  }

  protected get variableCount(): number {
    return this.lowering.circuit.variableCount;
  }

  protected lowered(literals: readonly number[]): number[] {
    return literals.map((literal) => this.lowering.literal(literal));
  }

  /** `isTrue` takes the engine's variables. */
  protected keepModel(isTrue: (variable: number) => boolean): void {
    this.assignment = new Uint8Array(this.theory.variableCount + 1);
    for (let variable = 1; variable < this.assignment.length; variable++) {
      this.assignment[variable] = isTrue(this.lowering.literal(variable)) ? 1 : 0;
    }
  }
}
