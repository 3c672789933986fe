import { ALWAYS } from "../program/ground-program.js";
import { Fault } from "../syntax/limits.js";
import { Constants } from "./rewrite/constants.js";
import type { Grounder } from "./grounder.js";

export type StepResult = "SAT" | "UNSAT" | "UNKNOWN";

/** The steps of a program with `#include <incmode>`, or of an aspif file. Step 0 is ground already. */
export interface Incremental {
  /** Nothing but a result ends it. */
  isEndless: boolean;
  /** Pre: the steps before this one are ground. */
  hasStep(step: number): boolean;
  /** Whether solving ends when this step has this result. */
  stopsAt(step: number, result: StepResult): boolean;
  /** Extends the program by a step. */
  groundNextStep(): void;
}

const STOPS = ["SAT", "UNSAT", "UNKNOWN"] as const;

/** As clingo: `base` and `check(0)`, then `step(t)` and `check(t)`, with only the latest `query(t)` true. */
export function incrementalSteps(grounder: Grounder): Incremental {
  const { runtime, program } = grounder;
  const { values, domain } = runtime;
  let step = 0;
  let query = ALWAYS;
  const groundNextStep = (): void => {
    const time = values.integer(step);
    program.externals.delete(query);
    const declareQuery = (): void => {
      query = domain.external(domain.predicate(values.functor("query"), 1), Int32Array.of(time));
    };
    grounder.ground([step++ === 0 ? ["base"] : ["step", time], ["check", time]], declareQuery);
    if (query !== ALWAYS) program.externals.set(query, "true");
  };
  const setting = <T>(name: string, fallback: T, expected: string, read: (text: string) => T | undefined): T => {
    const functor = values.functor(name);
    const value = new Constants(runtime).named(functor);
    const result = value === undefined ? fallback : read(values.text(value));
    if (result !== undefined) return result;
    throw new Fault(
      "invalid-constant",
      `${name} must be ${expected}`,
      "it steers <incmode>",
      runtime.parsed.constants.get(functor)!.at,
    );
  };
  const count = (text: string): number | undefined => (/^-?\d+$/.test(text) ? Number(text) : undefined);
  const { min, max, stop } = grounder.reporting(() => ({
    min: setting("imin", 0, "an integer", count),
    max: setting("imax", Infinity, "an integer", count),
    stop: setting("istop", "SAT", '"SAT", "UNSAT" or "UNKNOWN"', (text) => STOPS.find((stop) => `"${stop}"` === text)),
  }));
  groundNextStep();
  return {
    isEndless: max === Infinity,
    hasStep: (number) => number < max,
    stopsAt: (number, result) => number + 1 >= min && result === stop,
    groundNextStep,
  };
}
