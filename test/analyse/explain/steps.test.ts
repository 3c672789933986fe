import fc from "fast-check";
import { expect, it } from "vitest";
import { checkAnswer } from "../../../src/analyse/explain/check.js";
import { explainProgram } from "../../../src/analyse/explain/explain.js";
import { subjectAt } from "../../../src/analyse/subject.js";
import { UNLIMITED } from "../../../src/base/control.js";
import { load } from "../../support/ground.js";
import { runs } from "../../support/random-program.js";
import { solveLoaded } from "../../support/solve.js";

/** Some read a later step, which they do not see, or add to an earlier one. */
const RULES = [
  "a(t) :- a(t-1), not b(t).",
  "b(T) :- c(T), T = t.",
  "a(t) :- b(t).",
  "b(t) :- a(t).",
  "a(t) :- not b(t+1).",
  "b(t) :- a(t+1).",
  "a(t-1) :- c(t).",
  "b(t) :- 2 { a(S) }.",
  "t :- c(t).",
  ":- query(t), not a(t).",
  ":- query(T), b(T).",
  ":- c(t), c(t-1).",
];

it("explains and checks the answers of a step", { timeout: 3_600_000 }, () =>
  fc.assert(
    fc.asyncProperty(fc.subarray(RULES), fc.integer({ min: 1, max: 3 }), async (rules, step) => {
      const text = `#include <incmode>. #const imin = 9. #const imax = ${step + 1}.
        { a(0) }. #defined b/1. #program step(t). { c(t) }. ${rules.join(" ")}`;
      const { answers, summary } = await solveLoaded(load(text));
      const grounding = await subjectAt(load(text), step, UNLIMITED);
      if (!summary.satisfiable)
        return void expect((await explainProgram(grounding, {}, UNLIMITED)).kind).toBe("conflict");
      const { atoms } = answers.at(-1)!;
      const answer = atoms.join(" ");
      expect((await checkAnswer(grounding, { answer }, UNLIMITED)).isAnswerSet).toBe(true);
      expect((await checkAnswer(grounding, { answer: `${answer} c(7)` }, UNLIMITED)).flaws).not.toEqual([]);
      for (const atom of ["a(1)", "a(2)", `c(${step})`]) {
        const { steps } = (await explainProgram(grounding, { atom, answer }, UNLIMITED)) as never;
        expect(steps[0]).toMatchObject({ atom, value: atoms.includes(atom) });
      }
    }),
    runs(40),
  ),
);
