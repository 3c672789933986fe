import { doubles, integers } from "../base/arrays.js";
import type { Control } from "../base/control.js";
import { Features } from "../base/features/features.js";
import type { Adjacency } from "../base/graph.js";
import { IntList } from "../base/lists.js";
import { bodyOccurrences, inputAtoms, literalKey } from "./dependencies.js";
import { featuresOf } from "./features.js";
import type { GroundProgram, Literal } from "./ground-program.js";
import { Reduct } from "./reduct.js";

/** For each atom: 1 if it is in every answer set, -1 if it is in none, and 0 if that is not known. */
export type Values = Int8Array;

export function valueOf(values: Values, literal: Literal): number {
  return literal > 0 ? values[literal] : -values[-literal];
}

/** Reasons from bodies to heads only, so a true atom is derived, not merely required. Constraints play no part. */
class Deduction {
  readonly values: Values;
  /** For each rule, the weight that must still become true for its body to hold, and that which may become false. */
  private readonly missing: Float64Array;
  private readonly spare: Float64Array;
  private readonly supports: Int32Array;
  private readonly queue = new IntList();
  private occurrences: Adjacency | undefined;

  constructor(private readonly program: GroundProgram) {
    this.values = new Int8Array(program.atomCount + 1);
    this.supports = integers(program.atomCount + 1);
    this.missing = doubles(program.ruleCount);
    this.spare = doubles(program.ruleCount);
    this.weighRules();
    for (const [atom, value] of inputAtoms(program)) {
      this.supports[atom]++;
      if (value === "true") this.set(atom);
    }
    for (let atom = 1; atom <= program.atomCount; atom++) if (this.supports[atom] === 0) this.set(-atom);
    this.propagate();
  }

  set(literal: Literal): void {
    if (this.values[Math.abs(literal)] !== 0) return;
    this.values[Math.abs(literal)] = Math.sign(literal);
    this.queue.push(literal);
  }

  propagate(): void {
    const { program, missing, spare } = this;
    while (this.queue.length > 0) {
      const { start, items } = (this.occurrences ??= bodyOccurrences(program));
      const key = literalKey(this.queue.pop());
      for (let i = start[key]; i < start[key + 1]; i += 2) {
        const rule = items[i];
        if (missing[rule] > 0 && (missing[rule] -= program.weight(rule, items[i + 1])) <= 0) this.fire(rule);
      }
      for (let i = start[key ^ 1]; i < start[(key ^ 1) + 1]; i += 2) {
        const rule = items[i];
        if (spare[rule] >= 0 && (spare[rule] -= program.weight(rule, items[i + 1])) < 0) this.cancel(rule);
      }
    }
  }

  private weighRules(): void {
    const { program } = this;
    const [literals, start, bodyStart] = program.arrays();
    for (let rule = 0; rule < program.ruleCount; rule++) {
      if (start[rule] === bodyStart[rule]) continue;
      this.missing[rule] = program.bound(rule);
      this.spare[rule] = program.totalWeight(rule) - this.missing[rule];
      if (this.spare[rule] < 0) continue;
      for (let i = start[rule]; i < bodyStart[rule]; i++) this.supports[literals[i]]++;
      if (this.missing[rule] <= 0) this.fire(rule);
    }
  }

  private fire(rule: number): void {
    const { literals, start, bodyStart } = this.program;
    const first = start.data[rule];
    if (!this.program.isChoice(rule) && bodyStart.data[rule] === first + 1) this.set(literals.data[first]);
  }

  private cancel(rule: number): void {
    const { literals, start, bodyStart } = this.program;
    for (let i = start.data[rule]; i < bodyStart.data[rule]; i++) {
      if (--this.supports[literals.data[i]] === 0) this.set(-literals.data[i]);
    }
  }
}

/** What follows in linear time (Fitting 1985): the well-founded model but for positive loops. */
export function evidentValues(program: GroundProgram): Values {
  return new Deduction(program).values;
}

/** Van Gelder, Ross and Schlipf 1991. A choice or a disjunction leaves its atoms undefined. */
export function wellFoundedModel(program: GroundProgram, control: Control): Values {
  Features.NONE.with({ wellFounded: true, ...featuresOf(program) });
  const deduction = new Deduction(program);
  const { values } = deduction;
  const reduct = new Reduct(program);
  for (;;) {
    control.checkpoint();
    const unfounded = reduct.underived((literal) => valueOf(values, literal) >= 0);
    if (unfounded.length === 0) return values;
    for (const atom of unfounded) deduction.set(-atom);
    deduction.propagate();
  }
}
