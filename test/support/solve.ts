import { UNLIMITED } from "../../src/base/control.js";
import { anyBackend } from "../../src/solve/any-backend.js";
import { DEFAULT_SETTINGS, type SolveSettings } from "../../src/solve/settings.js";
import { Run } from "../../src/solve/solve.js";
import { load } from "./ground.js";

/** Runs the solver, and keeps each answer with its atoms sorted. */
export async function solveLoaded(loaded, settings: Partial<SolveSettings> = {}, control = UNLIMITED) {
  const answers: { atoms: string[]; costs: number[] | undefined; number: number; details: object }[] = [];
  const run = new Run(loaded, { ...DEFAULT_SETTINGS, ...settings }, control, anyBackend);
  const summary = await run.solve(
    (answer) =>
      void answers.push({
        atoms: answer.atoms().sort(),
        costs: answer.costs,
        number: answer.number,
        details: answer.details(),
      }),
  );
  return { answers, summary };
}

/** All answer sets of a program's text, sorted. `options` are those of loading. */
export async function answerSets(text: string, options = {}, settings: Partial<SolveSettings> = {}) {
  const { answers } = await solveLoaded(load(text, options), { answers: 0, optMode: "ignore", ...settings });
  return answers.map(({ atoms }) => atoms).sort();
}
