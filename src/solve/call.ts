import type { Control } from "../base/control.js";
import type { Diagnostic } from "../base/errors.js";
import type { GroundProgram } from "../program/ground-program.js";
import { LazySearch } from "./lazy/lazy-search.js";
import type { Search } from "./search.js";
import type { SolveSettings } from "./settings.js";
import type { Answer, Summary } from "./summary.js";
import { Reasoning } from "./tasks/tasks.js";
import { ALWAYS_VERIFIED, ANSWERS_PER_CLOCK_READING, now, type Verification } from "./check/verification.js";

/** Printing this many takes longer than reading the clock. */
const MANY_OUTPUTS = 1000;

export { now };

/** If it returns a promise, search goes on only when that is fulfilled. */
export type AnswerReader = (answer: Answer) => Promise<void> | void;

/** One task on the program as it stands: it verifies the answers, hands them on, and keeps the times. */
export class Call {
  private readonly started = now();

  constructor(
    private readonly program: GroundProgram,
    private readonly search: Search,
    private readonly settings: SolveSettings,
    private readonly summary: Summary,
    private readonly control: Control,
    private readonly verification: Verification,
  ) {}

  async run(onAnswer: AnswerReader, warn: (warning: Diagnostic) => void): Promise<void> {
    const { program, search, summary, started } = this;
    const { seconds } = summary;
    const { testSeconds } = search;
    summary.sizes = this.sizes();
    const verify = this.verification.watch(search, this.settings, summary);
    let [lastAnswer, timed, reported] = [started, 0, 0];
    const emit = (answer: Answer): void => {
      verify();
      if (reported < ALWAYS_VERIFIED || summary.answers >= timed + ANSWERS_PER_CLOCK_READING)
        [lastAnswer, timed] = [now(), summary.answers];
      if (summary.answers++ === 0) seconds.firstAnswer = seconds.search + lastAnswer - started;
      reported++;
      summary.satisfiable = true;
      search.reader = onAnswer(answer) ?? undefined;
      if (program.outputName.length > MANY_OUTPUTS) this.control.checkpoint();
    };
    search.reader = undefined;
    const reasoning = new Reasoning(program, search, this.settings, summary, emit);
    try {
      summary.exhausted = await reasoning.run();
      await search.reader;
    } finally {
      if (reasoning.warning) warn(reasoning.warning);
      seconds.search += now() - started;
      seconds.stability += search.testSeconds - testSeconds;
      seconds.afterLastAnswer = summary.exhausted ? now() - lastAnswer : 0;
    }
  }

  private get lazy(): LazySearch | undefined {
    return this.search instanceof LazySearch ? this.search : undefined;
  }

  private sizes(): Record<string, number> {
    const { program, search } = this;
    const { counts, variableCount } = search.backend.theory;
    return {
      Atoms: program.atomCount,
      Rules: program.ruleCount,
      "Cyclic components": search.cyclicComponents,
      Variables: variableCount,
      Clauses: counts.clauses,
      Conjunctions: counts.conjunctions,
      "PB constraints": counts.sums,
      ...this.lazy?.sizes(),
    };
  }
}
