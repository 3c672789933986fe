import fc from "fast-check";
import { expect, it } from "vitest";
import { writeAspif } from "../../../src/formats/write/aspif.js";
import { writeSmodels } from "../../../src/formats/write/smodels.js";
import { writeText } from "../../../src/formats/write/text.js";
import { answers, answersOf, written } from "../../support/front-end.js";
import { load } from "../../support/ground.js";
import { randomSource, runs } from "../../support/random-source.js";

const WRITERS = {
  aspif: ({ program }, to) => writeAspif(program, to),
  smodels: ({ program }, to) => writeSmodels(program, to),
  text: ({ program, grounder, dialect }, to) =>
    writeText(program, grounder?.atomNames(), dialect === "lparse" ? dialect : "gringo", to),
};

const write = (format: string, text: string) => written((to) => WRITERS[format](load(text), to));

it("reads back what it writes", async () => {
  const property = fc.asyncProperty(randomSource, fc.constantFrom(...Object.keys(WRITERS)), async (source, format) => {
    const loaded = load(source);
    fc.pre(loaded.program.atomCount < 25);
    // smodels has no priorities and no negative costs.
    const compared = (texts: string[]) =>
      format === "smodels" ? texts.map((text) => text.replace(/ ?\$.*/, "")).sort() : texts;
    const { text } = written((to) => WRITERS[format](loaded, to));
    expect(compared(await answers(text)), text).toEqual(compared(await answersOf(loaded)));
  });
  await fc.assert(property, runs(300));
});

it.each(Object.keys(WRITERS))("keeps lparse's names and costs in %s", async (format) => {
  const source =
    '"rdf:type"(_X). { a, -a, eq }. b :- 3 [ a = 2, not eq = 2 ]. hide eq. maximize [ a = 2, z ]. minimize { b }.';
  expect(await answers(write(format, source).text)).toEqual(await answers(source));
});

it("keeps the outputs of a ground file in text", async () => {
  const aspif = "asp 1 0 0\n1 1 2 1 2 0 0\n4 1 a 1 1\n4 2 -a 1 1\n4 1 b 1 -2\n4 1 b 1 1\n4 5 (1,c) 0\n0\n";
  expect(await answers(write("text", aspif).text)).toEqual(await answers(aspif));
  expect(write("text", "asp 1 0 0\n4 3 x=1 0\n0\n").warnings).toEqual([
    expect.stringMatching(/x=1 .* shown as strings/),
  ]);
});

it("writes readable text", () =>
  expect(write("text", "d(1). {p(X); q} :- d(X). r :- 2 {p(1); q; not r}. #show p/1.").text).toBe(
    "{ p(1); q }.\n_aux(4) :- 2 #sum { 1,0 : p(1); 1,1 : q; 1,2 : not r }.\nr :- _aux(4).\n#show p/1.\n",
  ));

it.each([
  ["a. {b}. c :- b.", []],
  ["a :- not b. b :- not a, c. c :- d. d.", []],
  ["{a;b}. #show a/0.", ["#show a/0."]],
  ["{a}. #show x : a.", ["#show x : a."]],
  ["{a}. #show.", ["#show."]],
  ["{a}. #show. #show x : a.", ["#show.", "#show x : a."]],
  ["{_a}.", ["#show _a/0."]],
])("says what is shown in %j only where it must", async (source, expected) => {
  const { text } = written((to) => WRITERS.text(load(source, { dialect: "gringo" }), to));
  expect(text.match(/#show.*/g) ?? []).toEqual(expected);
  expect(await answers(text)).toEqual(await answers(source, { dialect: "gringo" }));
});

it.each([
  ["{a}. #project a/0.", /#project/],
  ["{a}. #heuristic a. [1,sign]", /#heuristic/],
  ["#external a. [free]", /#external/],
  ["{a}. :~ a. [-2]", /negative costs, .* higher by 2/],
  ["{a}. :~ a. [9999999999]", /more than 32 bits/],
])("warns of what smodels cannot express in %j", (source, message) =>
  expect(write("smodels", source).warnings).toEqual([expect.stringMatching(message)]),
);
