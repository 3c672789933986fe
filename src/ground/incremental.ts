import { ALWAYS } from "../program/ground-program.js";
import { Fault } from "../syntax/limits.js";
import { Constants } from "./rewrite/constants.js";
import type { Grounder } from "./grounder.js";

/** The steps of a program with `#include <incmode>`. */
export interface Incremental {
  /** The least and the most steps to solve. */
  min: number;
  max: number;
  stop: "SAT" | "UNSAT" | "UNKNOWN";
  /** Extends the program by a step, and renews its outputs, objectives and externals. Step 0 is ground already. */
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
      query = domain.possible(domain.predicate(values.functor("query"), 1), Int32Array.of(time), 0);
    };
    grounder.ground([step++ === 0 ? ["base"] : ["step", time], ["check", time]], declareQuery);
    if (query !== ALWAYS) program.externals.set(query, "true");
  };
  const setting = <T>(name: string, fallback: T, expected: string, read: (text: string) => T | undefined): T => {
    const functor = values.functor(name);
    const value = new Constants(runtime).named(functor);
    const result = value === undefined ? fallback : read(values.text(value));
    if (result !== undefined) return result;
    throw new Fault(`${name} must be ${expected}`, "it steers <incmode>", runtime.parsed.constants.get(functor)!.at);
  };
  const count = (text: string): number | undefined => (/^-?\d+$/.test(text) ? Number(text) : undefined);
  const steps = grounder.reporting(() => ({
    min: setting("imin", 0, "an integer", count),
    max: setting("imax", Infinity, "an integer", count),
    stop: setting("istop", "SAT", '"SAT", "UNSAT" or "UNKNOWN"', (text) => STOPS.find((stop) => `"${stop}"` === text)),
    groundNextStep,
  }));
  groundNextStep();
  return steps;
}
