import { holds, type Assignment, type Backend } from "../../backends/backend.js";
import type { Translation } from "../../translate/completion.js";
import { MinimalityTheory } from "../../translate/minimality-theory.js";
import { TRUE } from "../../translate/theory.js";

/** Tests candidates for unfounded sets within head cycles, for an engine that cannot do so itself. */
export class MinimalityTest {
  private readonly encoding: MinimalityTheory;

  constructor(
    private readonly translation: Translation,
    components: Set<number>,
    private readonly tester: Backend,
    /** Switches this test on, where several share the tester. */
    private readonly guard: number,
  ) {
    const { theory } = tester;
    this.encoding = theory.under(guard, () => new MinimalityTheory(translation, components, theory));
    tester.keep?.([guard, ...this.encoding.copies.values()]);
  }

  /** At most one set for each component; none if the candidate is minimal. */
  async unfoundedSets(candidate: Assignment): Promise<number[][]> {
    const assumptions = this.guard === TRUE ? [] : [this.guard];
    this.encoding.copies.forEach((copy, literal) => assumptions.push(holds(candidate, literal) ? copy : -copy));
    if ((await this.tester.solve(assumptions)) === "unsatisfiable") return [];
    const model = this.tester.model();
    const sets = new Map<number, number[]>();
    this.encoding.kept.forEach((kept, atom) => {
      if (model[kept] === 1 || !holds(candidate, this.translation.literalOf[atom])) return;
      const own = this.translation.component[atom];
      if (sets.has(own)) sets.get(own)!.push(atom);
      else sets.set(own, [atom]);
    });
    return [...sets.values()];
  }
}
