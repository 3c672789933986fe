import fc from "fast-check";
import { expect, it } from "vitest";
import { writeReified } from "../../../src/formats/write/reifier.js";
import { stepper } from "../../../src/load/write.js";
import { written } from "../../support/front-end.js";
import { load } from "../../support/ground.js";
import { META_PROGRAM } from "../../support/meta.js";
import { shownIn, stableModels, toGround } from "../../support/oracle.js";
import { randomProgram, runs } from "../../support/random-program.js";
import { answerSets } from "../../support/solve.js";

it("gives facts from which a meta-program finds the answer sets", { timeout: 600_000 }, () =>
  fc.assert(
    fc.asyncProperty(randomProgram(true, 6), async (program) => {
      const { text } = written((to) => writeReified(toGround(program), to, {}));
      const expected = stableModels(program).map((model) => shownIn(program, model));
      expect(await answerSets(text + META_PROGRAM, { dialect: "gringo" })).toEqual(expected.sort());
    }),
    runs(100),
  ),
);

it("numbers the steps, and names each cycle in its own", () => {
  const source =
    "#include <incmode>. #const imax = 3. #program step(t). { c(t) }. a(t) :- b(t). b(t) :- a(t). a(t) :- c(t).";
  const loaded = load(source);
  const { text } = written((to) => writeReified(loaded.program, to, { sccs: true, steps: true }, stepper(loaded)));
  expect(text).toMatch(/^tag\(incremental\)\.\n/);
  const cycles = [...text.matchAll(/^scc\((\d+),\d+,(\d+)\)/gm)];
  expect(cycles.map(([, , step]) => step)).toEqual(["1", "1", "2", "2"]);
  expect(new Set(cycles.map(([, cycle]) => cycle)).size).toBe(2);
});
