import { holds, type Assignment } from "../../backends/backend.js";
import { ALWAYS, type GroundProgram } from "../../program/ground-program.js";
import { translated } from "../../translate/completion.js";
import type { Theory } from "../../translate/theory.js";
import type { DifferenceConstraints } from "../difference/constraints.js";

/** What a program shows, in terms of its theory. Nothing is done until it is asked for, since facts may be millions. */
export class Shown {
  private readonly texts: string[] = [];
  private repeatsNames: boolean | undefined;

  constructor(
    private readonly program: GroundProgram,
    private readonly literalOf: Int32Array,
    private readonly differences?: DifferenceConstraints,
  ) {}

  atoms(model: Assignment): string[] {
    const { outputName, outputCondition, sumOutputs } = this.program;
    const atoms: string[] = [];
    for (let i = 0; i < outputName.length; i++) {
      const shows = holds(model, translated(this.literalOf, outputCondition.data[i]));
      if (shows) atoms.push((this.texts[i] ??= this.program.nameOf(outputName.data[i])));
    }
    const isTrue = (literal: number): boolean => holds(model, translated(this.literalOf, literal));
    for (const { condition, terms, text } of sumOutputs) {
      if (isTrue(condition)) atoms.push(text(terms.reduce((sum, [weight, l]) => (isTrue(l) ? sum + weight : sum), 0)));
    }
    if (this.differences) return [...new Set([...atoms, ...this.differences.shown(model)])];
    this.repeatsNames ??= outputName
      .view()
      .slice()
      .sort()
      .some((name, i, sorted) => name === sorted[i + 1]);
    return this.repeatsNames || sumOutputs.length > 0 ? [...new Set(atoms)] : atoms;
  }

  /** For each name, a literal that holds when it is shown. `among` leaves only the facts and what those atoms show. */
  literals(theory: Theory, among?: ReadonlySet<number>): Map<number, number> {
    const { outputName, outputCondition } = this.program;
    const literals = new Map<number, number>();
    for (let i = 0; i < outputName.length; i++) {
      const condition = outputCondition.data[i];
      if (among && condition !== ALWAYS && !among.has(condition)) continue;
      let literal = translated(this.literalOf, condition);
      const earlier = literals.get(outputName.data[i]);
      if (earlier !== undefined && earlier !== literal) {
        const neither = theory.newVariable();
        theory.and(neither, [-earlier, -literal]);
        literal = -neither;
      }
      literals.set(outputName.data[i], literal);
    }
    return literals;
  }
}
