import { runOf, type AnyRun, type ScriptedProgram } from "../../extend/run.js";
import type { Watchdog } from "../../platform/watchdog/watchdog.js";
import { anyBackend } from "../../solve/any-backend.js";
import { Summary, type Answer } from "../../solve/summary.js";
import type { Job } from "../plan.js";
import { Timeline } from "../results/costs.js";
import { bareOutcome, ending, withinTotal, type Ending, type Outcome } from "../results/results.js";
import { findProgram } from "./outside/command.js";
import { endingAt, plainFiles, type OptionReader } from "./request.js";
import { RunLimits } from "./run-limits.js";

function findings(summary: Summary): Partial<Outcome> {
  const { answers, exhausted, optimisation, consequences, calls, sizes, counters } = summary;
  const isCount = exhausted && calls === 1 && !optimisation?.costs && !consequences;
  return {
    answers,
    count: isCount ? answers : null,
    costs: optimisation?.costs ?? null,
    lowerBound: summary.lowerBound ?? null,
    size: "Rules" in sizes ? { atoms: sizes.Atoms, rules: sizes.Rules } : null,
    statistics: Object.fromEntries(Object.entries(counters).map(([label, count]) => [label.toLowerCase(), count])),
  };
}

/** The costs and bounds of a run's last call, since each step of an incremental program has an objective of its own. */
class Course {
  private readonly improvements = new Timeline("falling");
  private readonly bounds = new Timeline("rising");
  private optimisation: Summary["optimisation"];

  constructor(private readonly now: () => number) {}

  observe({ optimisation, lowerBound }: Summary, costs = optimisation?.costs): void {
    if (optimisation !== this.optimisation) [this.improvements.moments, this.bounds.moments] = [[], []];
    this.optimisation = optimisation;
    this.improvements.note(costs, this.now);
    this.bounds.note(lowerBound, this.now);
  }

  get fields(): Partial<Outcome> {
    return this.optimisation ? { improvements: this.improvements.moments, bounds: this.bounds.moments } : {};
  }
}

/** Solves a job in this process. Whatever goes wrong becomes its outcome. */
export async function solveJob(job: Job, readOptions: OptionReader, watchdog: Watchdog): Promise<Outcome> {
  const limits = new RunLimits(job.limits, watchdog);
  const course = new Course(limits.now);
  let answerSets: Outcome["answerSets"] = null;
  let loaded: ScriptedProgram | undefined;
  let run: AnyRun | undefined;
  let ground: number | undefined;
  let helper: string | undefined;
  let end: Ending;
  try {
    const { settings, load } = readOptions(job.options);
    if (!settings.countsOnly) answerSets = [];
    helper = settings.external?.command[0];
    loaded = await load(plainFiles(job.files), limits);
    run = runOf(loaded, settings, limits, anyBackend);
    ground = limits.seconds;
    const { summary } = run;
    limits.onCheckpoint = () => course.observe(summary);
    const { isFinished, status } = await run.solve((answer: Answer) => {
      if (answer.costs) course.observe(summary, answer.costs);
      answerSets?.push({ atoms: answer.atoms(), costs: answer.costs ?? null, ...answer.details() });
    });
    end = ending(isFinished ? status : "unknown");
  } catch (error) {
    end = endingAt(error);
    if (end.fault && run && helper && !findProgram(helper)) end.fault = "surroundings";
  }
  const summary = run?.summary ?? new Summary();
  course.observe(summary);
  const { total, cpu } = limits.measure();
  loaded?.scripts.close();
  const { ground: laterSteps = 0, translate = null, search = null } = run?.summary.seconds ?? {};
  return {
    ...{ ...bareOutcome(end.status, total), ...end, ...findings(summary), ...course.fields },
    seconds: withinTotal({ total, ground: (ground ?? total) + laterSteps, translate, search, cpu }),
    peakMegabytes: limits.peakMegabytes,
    answerSets,
  };
}
