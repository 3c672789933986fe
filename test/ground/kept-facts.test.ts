import fc from "fast-check";
import { expect, it } from "vitest";
import { groundText } from "../../src/load/write.js";
import { answers, answersOf } from "../support/front-end.js";
import { load } from "../support/ground.js";
import { randomSource, runs } from "../support/random-source.js";

it("has the same answer sets with its facts kept, also when written as text", { timeout: 600_000 }, () =>
  fc.assert(
    fc.asyncProperty(randomSource, async (source) => {
      const [plain, kept] = [load(source), load(source, { keepsFacts: true })];
      fc.pre(plain.program.atomCount < 25);
      const expected = await answersOf(plain);
      expect(await answers(groundText(kept, "text", () => undefined))).toEqual(expected);
      expect(await answersOf(kept)).toEqual(expected);
    }),
    runs(150),
  ),
);
