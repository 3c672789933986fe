import { spawnSync } from "node:child_process";
import { expect, it } from "vitest";
import { groundText } from "../../../src/load/write.js";
import { load } from "../../support/ground.js";
import { runs } from "../../support/random-source.js";
import { answerSets } from "../../support/solve.js";
import { randomDifferenceProgram } from "../../support/theory-programs.js";

const CLINGO_DL = process.env.WASMODELS_CLINGO_DL;

/** Each solver picks its own values. */
const withoutValues = (answers: string[][]) =>
  answers
    .map((atoms) =>
      atoms
        .filter((atom) => !atom.startsWith("dl("))
        .sort()
        .join(" "),
    )
    .sort();

function theirs(input: string): string[][] {
  const { stdout, stderr, status } = spawnSync(CLINGO_DL!, ["0", "--outf=2", "-Wnone"], {
    input,
    encoding: "utf8",
    maxBuffer: 1 << 28,
  });
  expect([20, 30], input + stderr).toContain(status);
  return (JSON.parse(stdout).Call[0].Witnesses ?? []).map(({ Value }) => Value);
}

it("agrees with clingo-dl, which also reads its aspif", async (context) => {
  if (!CLINGO_DL) context.skip("WASMODELS_CLINGO_DL names no clingo-dl");
  const { numRuns, seed } = runs(100);
  let restricted = 0;
  for (let i = 0; i < numRuns; i++) {
    const source = randomDifferenceProgram(seed * 1e6 + i);
    const ours = withoutValues(await answerSets(source));
    if (new Set(ours.map((answer) => answer.replace(/ ?s/, ""))).size < 8) restricted++;
    expect(ours, source).toEqual(withoutValues(theirs(source)));
    expect(ours, source).toEqual(withoutValues(theirs(groundText(load(source), "aspif", () => undefined))));
  }
  expect(restricted).toBeGreaterThan(numRuns / 4);
});
