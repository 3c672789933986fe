import fc from "fast-check";
import { expect, it } from "vitest";
import { Random } from "../../src/backends/random.js";
import { groundText } from "../../src/load/write.js";
import { Lexer } from "../../src/syntax/lexer.js";
import { answers, warningsOf } from "../support/front-end.js";
import { load } from "../support/ground.js";
import { randomSource, runs } from "../support/random-source.js";
import { answerSets } from "../support/solve.js";
import { randomDifferenceProgram } from "../support/theory-programs.js";

const GAPS = {
  gringo: [" ", " ", "\n", "\n\n\t", " % a. {b} :- |\n", "%* c(1). *%", "%*\n%* [ *% *%\n"],
  lparse: [" ", " ", "\n", "\n\n\t", " % a. {b} :- |\n"],
};

function relaid(text: string, dialect: "gringo" | "lparse", seed: number) {
  const [lexer, random, gaps] = [new Lexer(text, 0, dialect), new Random(seed), GAPS[dialect]];
  let result = "";
  for (lexer.seek(0); lexer.kind !== "end"; lexer.seek(lexer.end))
    result += lexer.token + gaps[random.below(gaps.length)];
  return result;
}

/** The order of the ground rules may differ, since plain statements are read apart. */
const meaning = (text: string, dialect) =>
  groundText(load(text, { dialect }), "text", () => undefined)
    .replace(/_aux\(\d+\)|,\d+ :/g, "")
    .split("\n")
    .map((line) =>
      line
        .split(/[ ,;.]+/)
        .sort()
        .join(" "),
    )
    .sort();

const DIRECTIVES = `#show p/1. #show -p/1. #defined x/1. #project q/1. #const m = 2. [default] #heuristic a. [1,sign]
  1 { c; g } m :- d(1). h :- f(1) { c }. { i } f(1) :- c. :- 1 = 2.1 <= { j }. #edge (1,2) : c. #program base.`;

it("reads gringo's language alike with line breaks and comments between any two tokens", async () => {
  const property = fc.asyncProperty(randomSource, fc.nat(), async (source, seed) => {
    const text = seed % 4 === 0 ? randomDifferenceProgram(seed) : source + DIRECTIVES;
    const other = relaid(text, "gringo", seed);
    if (String(meaning(other, "gringo")) !== String(meaning(text, "gringo")))
      expect(await answers(other), other).toEqual(await answers(text));
  });
  await fc.assert(property, runs(60));
});

it("does so in lparse's language", async () => {
  const text = `const n = 2. d(1..3). #domain d(X). 1 { a, b, c } n :- d(1). abs(0-1) { e, f } abs(1) :- a.
    { g } 1 | h :- b. 1 { i } 1 | 1 { j } :- c. p(X) :- n [ a = X, not b ] n+1. minimize [ a = 2 ]. hide d(Y).`;
  const expected = await answers(text);
  for (let seed = 0; seed < runs(30).numRuns; seed++) {
    const other = relaid(text, "lparse", seed);
    expect(await answers(other), other).toEqual(expected);
  }
});

it.each([
  ["#const seats = 1. party.\n1 { a; b }\n  seats :- party. #show a/0.", ["", "a"]],
  ["lamp(1..2).lit(1).#showlit/1.", ["lit(1)"]],
  ["a :- 1 < 2.1 <= { b } <= 1.", ["a b"]],
])("reads %j as gringo does", async (text, expected) => expect(await answers(text)).toEqual(expected));

it.each(["{ a }\np(1) :- b. b.", "a :- p(1)\n{ b }."])("warns that a full stop may be missing in %j", (text) =>
  expect(warningsOf(text)).toContainEqual(expect.stringMatching(/bound of an aggregate on another line/)),
);

it.each([
  ["a | b. c :- a. c :- b. c?", ["c"]],
  ["p(1,a). p(2,b). p(3,a). q. #show q/0. #show x : q.\np(_,a)? % why", ["p(1,a) p(3,a)"]],
  ["-p(1,1). -p(1,2). r(1?2). -p(X,X)?", ["-p(1,1)"]],
  ["#const c = 1. c. c?", ["c"]],
])("shows only what matches the query of %j", async (text, expected) => {
  expect(
    await answerSets(text, {}, { enumMode: "auto" }).then((all) => [...new Set(all.map((atoms) => atoms.join(" ")))]),
  ).toEqual(expected);
  expect(load(text).program.requestedConsequences).toBe("cautious");
});
