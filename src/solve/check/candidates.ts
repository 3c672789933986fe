import { holds, type Backend } from "../../backends/backend.js";
import type { Translation } from "../../translate/completion.js";
import { addLoopFormula } from "../../translate/loop-formula.js";
import { Origin, TRUE } from "../../translate/theory.js";
import { MinimalityTest } from "./minimality.js";
import { StabilityTest } from "./stability.js";

type Loops = [translation: Translation, loops: number[][]][];

/** Tests whole models of the completion, for a back end that does not watch the loops itself. */
export class CandidateTests {
  seconds = 0;
  private readonly stability: [Translation, StabilityTest][] = [];
  private readonly minimality: [Translation, MinimalityTest][] = [];
  private tester: Backend | undefined;
  private readonly counts = { candidates: 0, loopFormulas: 0, minimalityTests: 0 };

  constructor(
    private readonly backend: Backend,
    private readonly makeTester: () => Backend,
  ) {}

  get isEmpty(): boolean {
    return this.stability.length === 0;
  }

  /** Takes the loops of one step. `isOnly`: no other step will come. */
  add(translation: Translation, headCycles: Set<number>, isOnly: boolean): void {
    this.stability.push([translation, new StabilityTest(translation)]);
    this.backend.keep?.(translation.literalOf);
    this.backend.keep?.(translation.bodyLiteralOf);
    if (headCycles.size === 0) return;
    const tester = (this.tester ??= this.makeTester());
    const guard = isOnly ? TRUE : tester.theory.newVariable();
    this.minimality.push([translation, new MinimalityTest(translation, headCycles, tester, guard)]);
  }

  /** Whether the back end's model is stable. If not, it adds the loop formulas that exclude it. */
  async accepts(): Promise<boolean> {
    const { counts } = this;
    const { theory } = this.backend;
    const started = performance.now();
    const candidate = this.backend.model();
    const isTrue = (literal: number): boolean => holds(candidate, literal);
    const found: Loops = this.stability.map(([translation, test]) => [translation, test.terminatingLoops(isTrue)]);
    for (const [translation, test] of found.some(([, loops]) => loops.length > 0) ? [] : this.minimality) {
      counts.minimalityTests++;
      found.push([translation, await test.unfoundedSets(candidate)]);
    }
    const before = counts.loopFormulas;
    for (const [translation, loops] of found) {
      for (const loop of loops)
        theory.from(Origin.LoopFormula, () => addLoopFormula(translation, loop, isTrue, theory));
      counts.loopFormulas += loops.length;
    }
    counts.candidates++;
    this.seconds += (performance.now() - started) / 1000;
    return counts.loopFormulas === before;
  }

  /** Adds its counts to those of the back end. */
  statistics(counters: Record<string, number>): Record<string, number> {
    const { counts, tester } = this;
    return {
      ...counters,
      "Candidates tested": counts.candidates + (counters["Candidates tested"] ?? 0),
      "Loop formulas": counts.loopFormulas + (counters["Loop formulas"] ?? 0),
      ...(tester && { "Minimality tests": counts.minimalityTests, "Tester conflicts": tester.statistics().Conflicts }),
    };
  }
}
