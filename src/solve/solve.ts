import type { Backend } from "../backends/backend.js";
import type { Tuning } from "../backends/core/module.js";
import { CoreBackend } from "../backends/core/core.js";
import type { Control } from "../base/control.js";
import type { LoadedProgram } from "../load/load.js";
import type { GroundProgram } from "../program/ground-program.js";
import { Search } from "./search.js";
import { usesCore, type SolveSettings } from "./settings.js";
import { Summary, type Answer } from "./summary.js";
import { Task } from "./tasks.js";
import { Verifier } from "./verify.js";

/** By default the core's answers are all checked up to this many, and then within this share of the time. */
const ALWAYS_VERIFIED = 16;
const VERIFYING_SHARE = 0.02;
const ANSWERS_PER_CLOCK_READING = 16;
/** Printing this many takes longer than reading the clock. */
const MANY_OUTPUTS = 1000;

const now = (): number => performance.now() / 1000;

export type BackendMaker = (settings: SolveSettings, control: Control) => Backend | Promise<Backend>;

/** If it returns a promise, search goes on only when that is fulfilled. */
export type AnswerReader = (answer: Answer) => Promise<void> | void;

export function coreTuning({ backend, seed, tuning }: SolveSettings): Tuning {
  return { ...(seed !== 0 && { seed }), ...(backend === "core" && { walkShare: 0, flipShare: 0 }), ...tuning };
}

export function coreBackend(settings: SolveSettings, control: Control): CoreBackend {
  if (!usesCore(settings) || settings.threads > 1) throw new Error("these settings need another maker of back ends");
  return new CoreBackend(coreTuning(settings), control);
}

function sizesOf(program: GroundProgram, { translation, backend }: Search): Record<string, number> {
  const { counts, variableCount } = backend.theory;
  return {
    Atoms: program.atomCount,
    Rules: program.ruleCount,
    "Cyclic components": translation.count,
    Variables: variableCount,
    Clauses: counts.clauses,
    Conjunctions: counts.conjunctions,
    "PB constraints": counts.sums,
  };
}

/** One run of the solver on a loaded program. */
export class Run {
  readonly summary = new Summary();

  constructor(
    private readonly loaded: Pick<LoadedProgram, "program" | "incremental">,
    readonly settings: SolveSettings,
    private readonly control: Control,
    private readonly makeBackend: BackendMaker = coreBackend,
  ) {}

  /** Streams the answers. `onCall` marks the start of search, which an incremental program has for each step. */
  async solve(onAnswer: AnswerReader, onCall?: () => void): Promise<Summary> {
    const { summary } = this;
    const { incremental } = this.loaded;
    const stop = { SAT: "SATISFIABLE", UNSAT: "UNSATISFIABLE", UNKNOWN: "UNKNOWN" }[incremental?.stop ?? "SAT"];
    while (summary.calls < (incremental?.max ?? 1)) {
      const result = summary.satisfiable ? "SATISFIABLE" : summary.result;
      if (incremental && summary.calls >= Math.max(1, incremental.min) && result === stop) break;
      Object.assign(summary, {
        satisfiable: false,
        exhausted: false,
        optimisation: undefined,
        consequences: undefined,
      });
      if (summary.calls > 0) incremental?.groundNextStep();
      summary.calls++;
      onCall?.();
      const backend = await this.makeBackend(this.settings, this.control);
      try {
        await this.solveOn(this.translated(backend), onAnswer);
      } finally {
        backend.dispose();
      }
    }
    return summary;
  }

  translated(backend: Backend): Search {
    const { settings, control } = this;
    const started = now();
    const search = control.interruptibly(() => new Search(this.loaded.program, backend, settings, control));
    this.summary.seconds.translate += now() - started;
    return search;
  }

  /** Does the task on a translation of the program. */
  async solveOn(search: Search, onAnswer: AnswerReader): Promise<void> {
    const { summary, settings, control } = this;
    const { seconds } = summary;
    const { program } = this.loaded;
    summary.sizes = sizesOf(program, search);
    const translated = now();
    const verify = this.verification(search, translated);
    let [lastAnswer, timed, reported] = [translated, 0, 0];
    const emit = (answer: Answer): void => {
      verify(reported);
      if (reported < ALWAYS_VERIFIED || summary.answers >= timed + ANSWERS_PER_CLOCK_READING)
        [lastAnswer, timed] = [now(), summary.answers];
      if (summary.answers++ === 0) seconds.firstAnswer = seconds.search + lastAnswer - translated;
      reported++;
      summary.satisfiable = true;
      search.reader = onAnswer(answer) ?? undefined;
      if (program.outputName.length > MANY_OUTPUTS) control.checkpoint();
    };
    try {
      summary.exhausted = await new Task(program, search, settings, summary, emit).run();
      await search.reader;
    } finally {
      seconds.search += now() - translated;
      seconds.stability += search.testSeconds;
      seconds.afterLastAnswer = summary.exhausted ? now() - lastAnswer : 0;
      for (const [label, count] of Object.entries(search.statistics())) {
        summary.counters[label] = (summary.counters[label] ?? 0) + count;
      }
    }
  }

  private verification(search: Search, started: number): (reported: number) => void {
    const { settings, summary } = this;
    const samples = settings.verify === undefined && usesCore(settings);
    let verifier: Verifier | undefined;
    return (reported) => {
      if (settings.verify === false) return;
      if (samples && reported >= ALWAYS_VERIFIED) {
        if (reported % ANSWERS_PER_CLOCK_READING !== 0) return;
        if (summary.seconds.verify > VERIFYING_SHARE * (now() - started)) return;
      }
      this.control.checkpoint();
      const before = now();
      verifier ??= new Verifier(this.loaded.program, search.translation.literalOf);
      const flaw = verifier.flaw(search.backend.model());
      if (flaw) throw new Error(`search gave a model that is no answer set: ${flaw}`);
      summary.counters["Verified answers"] = (summary.counters["Verified answers"] ?? 0) + 1;
      summary.seconds.verify += now() - before;
    };
  }
}
