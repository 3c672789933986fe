import fc from "fast-check";
import { expect, it } from "vitest";
import { UNLIMITED } from "../../src/base/control.js";
import { Session } from "../../src/solve/session.js";
import { DEFAULT_SETTINGS } from "../../src/solve/settings.js";
import { compareCosts, costsIn, isTrueIn, shownIn, stableModels, toGround, type Program } from "../support/oracle.js";
import { randomProgram, randomTuning, runs } from "../support/random-program.js";

const query = fc.record({
  assumed: fc.array(fc.constantFrom(1, 2, 3, -1, -2, -3), { maxLength: 2 }),
  values: fc.array(fc.constantFrom("true", "false", "free"), { maxLength: 2 }),
  settings: fc.oneof(
    fc.record({
      optMode: fc.constant("ignore"),
      answers: fc.constantFrom(0, 0, 1, 2),
      project: fc.constantFrom(undefined, "show"),
    }),
    fc.record({ optMode: fc.constantFrom("opt", "optN"), optStrategy: fc.constantFrom("auto", "bb", "usc") }),
    fc.record({ optMode: fc.constant("ignore"), enumMode: fc.constantFrom("brave", "cautious") }),
  ),
});

function expectRight(
  program: Program,
  models: number[],
  settings,
  answers: { atoms: string; costs: number[]; number: number }[],
) {
  const texts = (some: number[]) => some.map((model) => shownIn(program, model).join()).sort();
  const found = answers
    .slice(answers.findLastIndex(({ number }) => number === 1))
    .map(({ atoms }) => atoms)
    .sort();
  const [best] = models.map((model) => costsIn(program, model)).sort(compareCosts);
  const all = settings.project ? [...new Set(texts(models))] : texts(models);
  if (models.length === 0) expect(answers).toEqual([]);
  else if (settings.optMode === "opt") expect(answers.at(-1)!.costs).toEqual(best);
  else if (settings.optMode === "optN")
    expect(found).toEqual(texts(models.filter((model) => compareCosts(costsIn(program, model), best) === 0)));
  else if (settings.enumMode) {
    const sets = models.map((model) => shownIn(program, model));
    const atoms = [...new Set(sets.flat())].filter(
      (atom) => settings.enumMode === "brave" || sets.every((set) => set.includes(atom)),
    );
    expect(answers.at(-1)!.atoms).toBe(atoms.sort().join());
  } else if (settings.answers === 0) expect(found).toEqual(all);
  else expect([found.length, all]).toEqual([Math.min(settings.answers, all.length), expect.arrayContaining(found)]);
}

it("answers each query of a session as if it were the only one", { timeout: 3_600_000 }, () =>
  fc.assert(
    fc.asyncProperty(
      fc.oneof(randomProgram(false, 8), randomProgram(true, 8)),
      fc.oneof(fc.constant({}), randomTuning()),
      fc.array(query, { minLength: 2, maxLength: 8 }),
      async (program, tuning, queries) => {
        const session = new Session(toGround(program), UNLIMITED);
        for (const { assumed, values, settings } of queries) {
          const given = [...session.externals.keys()].slice(0, values.length).map((atom, i) => [atom, values[i]]);
          const answers = [];
          const run = session.newRun({ ...DEFAULT_SETTINGS, ...settings, tuning });
          await session.solve(
            run,
            assumed,
            new Map(given),
            (answer) => void answers.push({ ...answer, atoms: answer.atoms().sort().join() }),
          );
          const models = stableModels({ ...program, externals: [...program.externals, ...given] });
          expectRight(
            program,
            models.filter((model) => assumed.every((literal) => isTrueIn(model, literal))),
            settings,
            answers,
          );
        }
      },
    ),
    runs(1500),
  ),
);
