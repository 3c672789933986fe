import { spawnSync } from "node:child_process";
import { expect, it, vi } from "vitest";
import { Random } from "../../src/backends/random.js";
import { Values } from "../../src/syntax/values/values.js";
import { answers, warningsOf } from "../support/front-end.js";
import { load } from "../support/ground.js";
import { runs } from "../support/random-source.js";

const LPARSE = process.env.WASMODELS_LPARSE;
const USE = "a. minimize [ a ].";

it.each([
  [`${USE} weight a = 4.`, 4, 0],
  [`weight a = 2. ${USE} weight a = 4.`, 4, 0],
  [`weight a = b. weight b = 4.\n${USE}`, 4, 0],
  [`weight a = b. weight b = a.\n${USE}`, 1, 0],
  [`${USE}\nweight a = 4.`, 1, 1],
  [`weight a = 2.\n${USE}\nweight a = 4.`, 2, 1],
  [`weight a = 2.\n${USE}\nweight a = 4.\n:- 9 [ a ].`, 2, 0],
  [`${USE}\nweight a = 1. weight b = 4.`, 1, 0],
])("weighs %j as lparse does, and warns of a weight that is late", async (text, weight, warnings) => {
  expect(await answers(text)).toEqual([`a $${weight}@0`]);
  expect(warningsOf(text)).toHaveLength(warnings);
});

it("warns once for each literal, with the remedy", () =>
  expect(warningsOf("d(1..2). { t(I) : d(I) }. :- 9 [ t(I) : d(I) ].\nweight t(1) = 4. weight t(2) = 5.")).toEqual([
    expect.stringMatching(
      /^2:8 .* too late for t\(1\) at test.lp:1, which weighs 1 there .* first, or give --instance-first/,
    ),
  ]));

it("takes each of many declarations in constant effort", () => {
  const lines = (line: (i: number) => string) => Array.from({ length: 500 }, (_, i) => line(i)).join("\n");
  const matches = vi.spyOn(Values.prototype, "has");
  load(
    `${lines((i) => `weight t(${i},0) = ${i}. weight t(${i},X) = 1.`)} d(0..499). { t(I,0) : d(I) }. minimize [ t(I,0) : d(I) ].`,
  );
  expect(matches.mock.calls.length).toBeLessThan(4 * 500);
  matches.mockRestore();
  const tests = vi.spyOn(Set.prototype, "has");
  load(`${lines((i) => `#domain d(X${i}). p(${i},X${i}).`)} d(1).`, { dialect: "lparse" });
  const { length } = tests.mock.calls;
  tests.mockRestore();
  expect(length).toBeLessThan(200 * 500);
});

it("agrees with lparse on declarations before, beside and after their uses", async (context) => {
  if (!LPARSE) context.skip("WASMODELS_LPARSE names no lparse");
  const { numRuns, seed } = runs(100);
  const random = new Random(seed);
  const pick = (...items: string[]) => items[random.below(items.length)];
  for (let i = 0; i < numRuns; i++) {
    const literal = () => pick("", "", "not ") + pick("a", "p(1)", "p(2)");
    const declaration = () =>
      pick(
        `weight ${literal()} = ${random.below(5)}.`,
        `weight ${literal()} = ${random.below(5)}.`,
        "weight p(X) = X+2.",
      );
    const use = (i: number) => `u${i} :- ${1 + random.below(5)} [ ${literal()},${pick(" ", "\n")}${literal()} ].`;
    const statements = Array.from(
      { length: 7 },
      (_, i) => (random.below(2) ? declaration() : use(i)) + pick(" ", "\n"),
    );
    const input = `{ a, p(1), p(2) }.\n${statements.join("")}\n`;
    const { stdout } = spawnSync(LPARSE!, { input, encoding: "utf8" });
    expect(await answers(input, { dialect: "lparse" }), input).toEqual(await answers(stdout));
  }
});
