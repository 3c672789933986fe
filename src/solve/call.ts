import type { Control } from "../base/control.js";
import type { GroundProgram } from "../program/ground-program.js";
import { LazySearch } from "./lazy/lazy-search.js";
import type { Search } from "./search.js";
import { usesCore, type SolveSettings } from "./settings.js";
import type { Answer, Summary } from "./summary.js";
import { Task } from "./tasks/tasks.js";
import { Verifier } from "./check/verify.js";

/** By default the core's answers are all checked up to this many, and then within this share of the time. */
const ALWAYS_VERIFIED = 16;
const VERIFYING_SHARE = 0.02;
const ANSWERS_PER_CLOCK_READING = 16;
/** Printing this many takes longer than reading the clock. */
const MANY_OUTPUTS = 1000;

export const now = (): number => performance.now() / 1000;

/** If it returns a promise, search goes on only when that is fulfilled. */
export type AnswerReader = (answer: Answer) => Promise<void> | void;

/** One task on the program as it stands: it verifies the answers, hands them on, and keeps the times. */
export class Call {
  private readonly started = now();
  private verifier: Verifier | undefined;

  constructor(
    private readonly program: GroundProgram,
    private readonly search: Search,
    private readonly settings: SolveSettings,
    private readonly summary: Summary,
    private readonly control: Control,
  ) {}

  async run(onAnswer: AnswerReader): Promise<void> {
    const { program, search, summary, started } = this;
    const { seconds } = summary;
    const { testSeconds } = search;
    summary.sizes = this.sizes();
    let [lastAnswer, timed, reported] = [started, 0, 0];
    const emit = (answer: Answer): void => {
      if (this.shouldVerify(reported)) this.verify();
      if (reported < ALWAYS_VERIFIED || summary.answers >= timed + ANSWERS_PER_CLOCK_READING)
        [lastAnswer, timed] = [now(), summary.answers];
      if (summary.answers++ === 0) seconds.firstAnswer = seconds.search + lastAnswer - started;
      reported++;
      summary.satisfiable = true;
      search.reader = onAnswer(answer) ?? undefined;
      if (program.outputName.length > MANY_OUTPUTS) this.control.checkpoint();
    };
    search.reader = undefined;
    try {
      summary.exhausted = await new Task(program, search, this.settings, summary, emit).run();
      await search.reader;
    } finally {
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

  /** The answers of all steps count together, since each check reads the whole program. */
  private shouldVerify(reported: number): boolean {
    const { settings, summary } = this;
    if (settings.verify !== undefined || !usesCore(settings)) return settings.verify !== false;
    if ((summary.counters["Verified answers"] ?? 0) < ALWAYS_VERIFIED) return true;
    if (reported % ANSWERS_PER_CLOCK_READING !== 0) return false;
    return summary.seconds.verify <= VERIFYING_SHARE * (summary.seconds.search + now() - this.started);
  }

  private verify(): void {
    const { search, summary } = this;
    this.control.checkpoint();
    const before = now();
    if (this.verifier?.ruleCount !== this.program.ruleCount)
      this.verifier = new Verifier(this.program, search.literalOf);
    const flaw = this.verifier.flaw(search.backend.model()) ?? this.lazy?.violation();
    if (flaw) throw new Error(`search gave a model that is no answer set: ${flaw}`);
    summary.counters["Verified answers"] = (summary.counters["Verified answers"] ?? 0) + 1;
    summary.seconds.verify += now() - before;
  }
}
