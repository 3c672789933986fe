import { expect, it } from "vitest";
import { abstract, ProgramError, symbol } from "../../dist/index.js";

const PROGRAM = "1 { seat(G,1..2) } 1 :- guest(G). :- seat(G,T), seat(H,T), foes(G,H). #show seat/2.";
const facts = {
  guest: ["Ann, Jr.", "Bo", "Cy", "Di", "1..2"],
  foes: [
    ["Ann, Jr.", "Bo"],
    ["Bo", "Cy"],
    ["Cy", "Ann, Jr."],
  ],
};

it("takes terms, and reads none of them as text", async () => {
  const { answers, clusters } = await abstract(PROGRAM, { facts, clusters: { rest: ["Di", "1..2"] } });
  expect([answers, clusters]).toEqual([[], [{ name: "rest", members: ['"Di"', '"1..2"'] }]]);
  const { omitted } = await abstract(PROGRAM, { facts, omit: [symbol("guest", "Bo"), "foes/2"], omitAbout: ["1..2"] });
  expect(omitted!.length).toBe(7);
  const { refinement } = await abstract(PROGRAM, { facts, sort: "guest/1", refine: true });
  expect(refinement!.needed).toEqual(['"Ann, Jr."', '"Bo"', '"Cy"']);
});

it("lists all answers for Infinity, or gives the program", async () => {
  const { answers, faithful } = await abstract("a :- not b. b :- not a.", { omit: "b", maxAnswers: Infinity });
  expect([answers.length, faithful]).toEqual([2, true]);
  expect((await abstract("a :- not b. b :- not a.", { omit: "b", program: true })).program).toMatch(/^\{ a \}\./);
});

it("tells a caller's mistake from the program's", async () => {
  await expect(abstract("a.", {})).rejects.toThrow(/nothing says what to abstract/);
  await expect(abstract("a.", { clusters: ["a"] })).rejects.toThrow(TypeError);
  await expect(abstract("a. #edge (1,2) : a.", { omit: "a" })).rejects.toThrow(ProgramError);
});
