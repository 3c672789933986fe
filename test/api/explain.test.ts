import { expect, it } from "vitest";
import { check, explain, solve } from "../../dist/index.js";

const TRIP =
  "1{bus;tram;taxi}1. arrive :- bus. arrive :- tram. arrive :- taxi. #minimize{2,b:bus; 2,t:tram; 30:taxi}. #show arrive/0.";

it("explains the very answer set that the caller holds", async () => {
  const { answerSets } = await solve(TRIP, { optMode: "enum", maxAnswers: 0, hidden: true });
  expect(answerSets.flatMap(({ hidden }) => hidden).sort()).toEqual(["bus", "taxi", "tram"]);
  for (const answer of answerSets) {
    const finding = await explain(TRIP, { atom: "arrive", answer });
    expect([finding.steps[1].atom, finding.several]).toEqual([answer.hidden[0], undefined]);
  }
  const taxi = await explain(TRIP, { atom: "arrive", answer: { atoms: ["arrive"], costs: [30] } });
  expect(taxi.steps[1].atom).toBe("taxi");
});

it("checks a partial model", async () => {
  const [answer] = (await solve("p :- not p.", { partial: true })).answerSets;
  expect((await check("p :- not p.", answer, { partial: true })).isAnswerSet).toBe(true);
  expect((await check("p :- not p.", answer.atoms, { partial: true })).isAnswerSet).toBe(false);
});
