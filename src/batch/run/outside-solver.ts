import { delimiter, dirname } from "node:path";
import type { Watchdog } from "../../platform/watchdog/watchdog.js";
import type { Job } from "../plan.js";
import { bareOutcome, isSolved, seeksOptimum, withinTotal, type Moment, type Outcome } from "../results/results.js";
import { findProgram, inputOf, invocationOf, isFormula, type Exported } from "./outside/command.js";
import { SolverInputs } from "./outside/inputs.js";
import { runSolverProcess } from "./outside/solver-process.js";
import { endingAt, type OptionReader } from "./request.js";
import { RunLimits } from "./run-limits.js";

export const isInstalled = (program: string): boolean => findProgram(program) !== undefined;

/** From what the solver says of the file that we wrote to what holds of the program. */
function ofProgram(outcome: Outcome, { models, optimises, offsets, size }: Exported, job: Job): Outcome {
  const shifted = (costs: number[]): number[] => costs.map((cost, level) => cost + (offsets[level] ?? 0));
  const moved = (moments?: Moment[] | null): Moment[] | null =>
    moments?.map(({ seconds, costs }) => ({ seconds, costs: shifted(costs) })) ?? null;
  const isTranslated = isFormula(inputOf(job.command));
  const mustOptimise = optimises && models === 0 && !job.options.some((option) => /^--opt-(mode|stop)=/.test(option));
  // An objective whose terms are all settled leaves only its offset.
  const costs = outcome.costs ?? (optimises && isTranslated && isSolved(outcome) && outcome.answers > 0 ? [0] : null);
  const isConstant = costs !== outcome.costs;
  const stoppedShort = mustOptimise && outcome.status === "satisfiable";
  return {
    ...{ ...outcome, size },
    status: isConstant ? "optimum" : stoppedShort ? "unknown" : outcome.status,
    // A formula's auxiliary variables may give an answer set several models.
    count: isTranslated && outcome.count !== 0 ? null : outcome.count,
    costs: costs && shifted(costs),
    lowerBound: isConstant ? offsets : outcome.lowerBound && shifted(outcome.lowerBound),
    improvements: moved(outcome.improvements),
    bounds: moved(outcome.bounds),
  };
}

/** Grounding or unpacking for the solver is part of the run: it counts towards its time and its limits. */
export async function runOutsideSolver(
  job: Job,
  readOptions: OptionReader,
  watchdog: Watchdog,
): Promise<{ outcome: Outcome; version?: string }> {
  const limits = new RunLimits(job.limits, watchdog);
  const inputs = new SolverInputs(job);
  process.once("exit", inputs.remove);
  try {
    await inputs.prepare(readOptions, limits);
    const { files, exported, isMade } = inputs;
    const spent = isMade ? limits.measure() : { total: 0, cpu: 0 };
    const ownPeak = exported ? limits.peakMegabytes : 0;
    watchdog.watch(0);
    // An unpacked file must still find what it includes.
    const libraries = [...job.files.map(dirname), process.env.CLINGOPATH ?? []].flat().join(delimiter);
    const { outcome, version } = await runSolverProcess(
      {
        ...{ invocation: invocationOf(job, files, exported), limits: job.limits, spent },
        isEnumeration: !seeksOptimum(job),
        env: isMade && !exported ? { ...process.env, CLINGOPATH: libraries } : undefined,
      },
      watchdog,
    );
    const { total, ground } = outcome.seconds;
    const stages = exported
      ? { ground: spent.total, search: total - spent.total }
      : { ground: ground === null ? null : ground + spent.total };
    return {
      version,
      outcome: {
        ...(exported ? ofProgram(outcome, exported, job) : outcome),
        seconds: withinTotal({ ...outcome.seconds, ...stages }),
        peakMegabytes: Math.max(ownPeak, outcome.peakMegabytes ?? 0) || null,
      },
    };
  } catch (error) {
    const [end, { total, cpu }] = [endingAt(error), limits.measure()];
    const seconds = { total, ground: total, translate: null, search: null, cpu };
    return { outcome: { ...bareOutcome(end.status, total), ...end, seconds, peakMegabytes: limits.peakMegabytes } };
  } finally {
    process.off("exit", inputs.remove);
    inputs.remove();
  }
}
