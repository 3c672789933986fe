import fc from "fast-check";
import { expect, it } from "vitest";
import { UNLIMITED } from "../../src/base/control.js";
import { translateProgram } from "../../src/translate/completion.js";
import { Theory } from "../../src/translate/theory.js";
import { load } from "../support/ground.js";
import { runs } from "../support/random-program.js";
import { answerSets } from "../support/solve.js";

const between = (min: number, max: number) => fc.noBias(fc.integer({ min, max }));
const range = (to: number) => Array.from({ length: to }, (_, i) => i + 1);

function translationOf(text: string) {
  const [{ program }, theory] = [load(text), new Theory()];
  const newAtoms = translateProgram(program, theory, UNLIMITED).rules.atomCount - program.atomCount;
  return { newAtoms, variables: theory.variableCount };
}

it("keeps the answer sets of rules over two numbers in the order encoding", { timeout: 3_600_000 }, async () => {
  const TOP = 6;
  const NUMBERS = [
    "{ N(1..6) }. :- N(I), I > 1, not N(I-1).",
    "{ N(1..6) }. N(I-1) :- N(I), I > 1.",
    "{ N(1..6) }. N(I-1) :- N(I), I > 1, I != 4. :- not N(3), N(4).",
  ];
  const number = fc.constantFrom(...NUMBERS);
  const signs = fc.tuple(fc.boolean(), fc.boolean());
  const pairs = fc.array(fc.tuple(between(1, TOP), between(1, TOP), fc.boolean()), { minLength: 9, maxLength: 14 });
  const groups = fc.array(fc.tuple(fc.constantFrom("h", "g"), fc.constantFrom("x", "y", "y"), signs, pairs), {
    minLength: 1,
    maxLength: 3,
  });
  const demand = fc.constantFrom(undefined, undefined, true, false);
  let extracted = 0;
  await fc.assert(
    fc.asyncProperty(number, number, groups, demand, async (xs, ys, given, demanded) => {
      const rules = given.flatMap(([head, other, [isFirstPositive, isSecondPositive], list]) =>
        list.map(([i, j, isSwapped]) => {
          const body = [`${isFirstPositive ? "" : "not "}x(${i})`, `${isSecondPositive ? "" : "not "}${other}(${j})`];
          return { head, body: isSwapped ? body.reverse() : body };
        }),
      );
      const text = [
        xs.replaceAll("N", "x"),
        ys.replaceAll("N", "y"),
        ...rules.map(({ head, body }) => `${head} :- ${body.join(", ")}.`),
        demanded === undefined ? "" : demanded ? ":- not h." : ":- h.",
      ].join("\n");
      const values = (name: string) => [0, ...range(TOP)].map((top) => range(top).map((i) => `${name}(${i})`));
      const expected = values("x")
        .flatMap((x) => values("y").map((y) => [...x, ...y]))
        .map((atoms) => {
          const holds = (literal: string) => atoms.includes(literal.replace("not ", "")) !== literal.startsWith("not");
          return [...new Set(rules.filter(({ body }) => body.every(holds)).map(({ head }) => head)), ...atoms].sort();
        })
        .filter((atoms) => atoms.includes("h") !== !demanded || demanded === undefined);
      if (translationOf(text).newAtoms > 0) extracted++;
      expect(await answerSets(text, { dialect: "gringo" }, { verify: false })).toEqual(expected.sort());
    }),
    runs(100),
  );
  expect(extracted).toBeGreaterThan(50);
});

const ADDITION = "{ x(1..n); y(1..n) }. x(I-1) :- x(I), I > 1. :- y(I), I > 1, not y(I-1). sum(I+J) :- x(I), y(J).";

it("adds two such numbers with variables for their values, not for the pairs", () => {
  const [small, large] = [20, 200].map((n) => translationOf(`#const n = ${n}. ${ADDITION}`).variables);
  expect(large).toBeLessThan(10 * small);
});

it("leaves the bodies of an atom on a loop", async () => {
  const text = `{ x(1..9); s(1..9) }. :- x(I), I > 1, not x(I-1). :- y(I), I > 1, not y(I-1). :- s(I), I > 1, not s(I-1).
    y(I) :- s(I). y(1..9) :- h, x(9). h :- x(I), y(10-I). :- s(1). #show h/0.`;
  expect((await answerSets(text)).flat()).toEqual([]);
});
