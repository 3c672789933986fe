import { expect, it } from "vitest";
import { solve, symbol } from "../../dist/index.js";
import { unpack } from "../../src/api/batches.js";
import { Channel } from "../../src/api/worker/channel.js";
import { deliver, settingsOf } from "../../src/api/worker/solving.js";
import { Run } from "../../src/solve/solve.js";
import { load } from "../support/ground.js";

/** How many answers are left to hand over when search has ended. */
async function leftAtTheEnd(atoms: number) {
  const answers = [];
  const channel = new Channel(
    (reply) => reply.kind === "batch" && (unpack(reply.batch, answers), channel.answered(undefined)),
  );
  channel.begin(Infinity, Infinity);
  const question = { maxAnswers: 0, streams: false };
  const run = new Run(load(`{ p(1..${atoms}) }.`), settingsOf(question), channel);
  const { last } = await deliver(
    { summary: run.summary, question, grounder: undefined, solve: (onAnswer) => run.solve(onAnswer) },
    channel,
  );
  const early = answers.length;
  unpack(last, answers);
  expect(new Set(answers.map(({ atoms }) => atoms.join())).size).toBe(2 ** atoms);
  return answers.length - early;
}

it.each([13, 16])("hands 2^%i answers over during search, so that few wait for its end", async (atoms) =>
  expect(await leftAtTheEnd(atoms)).toBeLessThan(3000),
);

it("keeps only the last step's answers, and the optimal ones, across batches", async () => {
  const steps = "#include <incmode>. #const imin=2. { p(1..13) }. #program step(t). :- p(X), X > 1.";
  expect((await solve(steps, { maxAnswers: 0 })).answerSets).toHaveLength(2);
  const { answerSets } = await solve("{ p(0..13) }. #minimize { 1 : not p(0) }.", { optMode: "optN" });
  expect(answerSets).toHaveLength(2 ** 13);
  expect(answerSets.every(({ costs }) => costs[0] === 0)).toBe(true);
  expect(JSON.parse(JSON.stringify(answerSets.at(-1))).terms).toContainEqual(symbol("p", 0));
});
