import fc from "fast-check";
import { afterEach, describe, expect, it, vi } from "vitest";
import { GroundProgram } from "../../src/program/ground-program.js";
import { groundText } from "../../src/load/write.js";
import { load } from "../support/ground.js";
import { randomTuning, runs } from "../support/random-program.js";
import { answerSets, solveLoaded } from "../support/solve.js";

const REBUILDS = "Rebuilds (not modular)";
const steps = (count: number, text: string) =>
  `#include <incmode>. #const imin = ${count}. #const imax = ${count}. ${text}`;

/** The answers of the last step, each with its costs. */
async function lastAnswers(loaded, settings = {}) {
  const { answers, summary } = await solveLoaded(loaded, { answers: 0, optMode: "enum", ...settings });
  const last = summary.satisfiable ? answers.slice(answers.findLastIndex(({ number }) => number === 1)) : [];
  return { summary, found: last.map(({ atoms, costs }) => `${atoms.join(" ")}${costs ? ` @${costs}` : ""}`).sort() };
}

describe("an incremental program", () => {
  /** No rule reads a later step. */
  const RULES = [
    "a(X,t) :- a(X,t-1), not b(X,t).",
    "b(X,T) :- a(X,S), S = T-1, T = t, c(T).",
    "a(X,t) :- b(X,t).",
    "b(X,t) :- a(3-X,t).",
    "a(X,t) ; b(X,t) :- d(X), c(t).",
    "-a(X,t) :- d(X), not b(X,t-1).",
    "e(T) :- a(_,T), c(T), T = t.",
    "e(T) :- not b(_,T-1), T = t.",
    "e(t) :- 2 { a(X,S) : d(X), S = 0..t }.",
    "b(1,T) :- #sum { X : a(X,T) } >= 2, T = t.",
    ":- c(t-1), c(t), not e(t).",
    ":- query(t), not e(t).",
    "#show e(1) : c(t).",
    "#show e(t+1) : a(1,t).",
    "#show some : b(X,t).",
    ":~ a(X,t). [X@1]",
    ":~ c(T), T = t. [-1@1,T]",
  ];
  const BASE = "d(1..2). { a(1,0) }. :~ a(1,0). [1@1]";

  it("has the answers of its steps written out, also when it is read back from aspif", { timeout: 3_600_000 }, () =>
    fc.assert(
      fc.asyncProperty(
        fc.subarray(RULES),
        fc.integer({ min: 1, max: 4 }),
        randomTuning(),
        async (rules, count, tuning) => {
          const step = `{ c(t) }. ${rules.join(" ")}`;
          const shown = "#show a/2. #show -a/2. #show e/1.";
          const text = steps(count, `${BASE} ${shown} #program step(t). ${step}`);
          const copies = Array.from({ length: count - 1 }, (_, i) => step.replace(/\bt\b/g, `${i + 1}`));
          const expected = await lastAnswers(load(`${BASE} ${shown} query(${count - 1}). ${copies.join(" ")}`));
          const { found, summary } = await lastAnswers(load(text), { tuning });
          expect(found).toEqual(expected.found);
          expect([summary.calls, summary.counters[REBUILDS]]).toEqual([count, undefined]);
          const written = groundText(load(text), "aspif", () => undefined);
          expect((await lastAnswers(load(written))).found).toEqual(expected.found);
        },
      ),
      runs(120),
    ),
  );

  it.each([
    ["an atom that gets another rule", "{ a }. b :- a. #program step(t). a :- t = 1.", ["a b"], 1],
    [
      "a rule that an earlier step kept for a false atom",
      "#program check(t). p(T) :- not p(T-1), T = t. a :- p(1), t = 1. p(1) :- t = 2.",
      ["a"],
      1,
    ],
    ["a loop across steps", "#external a. b :- a. #program step(t). a :- b, t = 1.", [""], 1],
    [
      "an atom that is external again",
      "#program step(t). #external query(0) : t = 2. [true] a :- query(0), t = 2.",
      ["a"],
      1,
    ],
    [
      "an external atom that gets a rule",
      "#external a. b :- a. #program step(t). { a } :- t = 1.",
      ["", "a b"],
      undefined,
    ],
  ])("may have %s", async (_, text, expected, rebuilds) => {
    const { found, summary } = await lastAnswers(load(steps(3, `#show a/0. #show b/0. ${text}`)));
    expect([found, summary.counters[REBUILDS]]).toEqual([expected, rebuilds]);
  });

  it("keeps what it has learnt", async () => {
    const pigeons = "{ in(P,1..6) } = 1 :- P = 1..7, hard. :- in(P,H), in(Q,H), P < Q. { hard }.";
    const conflicts = async (count: number) => {
      const text = steps(count, `${pigeons} #program check(t). :- query(t), not hard.`);
      return (await solveLoaded(load(text))).summary.counters.Conflicts;
    };
    const first = await conflicts(1);
    expect(first).toBeGreaterThan(0);
    expect(await conflicts(10)).toBeLessThan(2 * first + 10);
  });
});

describe("the work of a step", () => {
  afterEach(() => void vi.restoreAllMocks());

  const COUNTER = `at(0,0). #program step(t). { go(1..2,t) }.
    at(X,T) :- at(X,T-1), not go(_,T), T = t, X < 2.  at(1,t) :- 1 { go(X,t) }.  -at(2,t) :- at(1,t).
    #external later(t). later(t-1) :- at(1,t).  r(t) :- s(t). s(t) :- r(t). r(t) :- go(1,t).
    #show moved : go(1,t).  #program check(t). :- query(t), not at(2,t).`;

  async function work(count: number) {
    const compile = vi.spyOn(globalThis, "Function");
    const [rules, outputs] = ["endRule", "addOutput"].map((name) => vi.spyOn(GroundProgram.prototype, name as never));
    const loaded = load(steps(count, COUNTER));
    const { summary } = await solveLoaded(loaded, { answers: 0 });
    expect([summary.calls, summary.result, summary.counters[REBUILDS]]).toEqual([count, "UNSATISFIABLE", undefined]);
    const counts = {
      compiled: compile.mock.calls.length,
      rulesWritten: rules.mock.calls.length,
      outputsWritten: outputs.mock.calls.length,
      groundingTicks: loaded.grounder!.runtime.ticks,
      variables: summary.sizes.Variables,
      searchTicks: summary.counters.Ticks,
    };
    vi.restoreAllMocks();
    return counts;
  }

  it("does not grow with the steps before it", async () => {
    const [few, many] = [await work(40), await work(400)];
    expect(few.compiled).toBeGreaterThan(0);
    expect(many.compiled).toBeLessThanOrEqual(few.compiled + 2);
    for (const [name, count] of Object.entries(many)) expect(count, name).toBeLessThan(15 * few[name]);
  });
});

describe("aspif with several steps", () => {
  const file = (...steps: string[]) => `asp 1 0 0 incremental\n${steps.map((step) => `${step}\n0\n`).join("")}`;
  const CHOICE = "1 1 1 1 0 0\n4 1 a 1 1";

  it("has assumptions that last for one step", async () => {
    const { answers } = await solveLoaded(load(file(`${CHOICE}\n6 1 1`, "6 1 -1", "10 none")), { answers: 0 });
    expect(answers.map(({ atoms }) => atoms.join()).slice(0, 2)).toEqual(["a", ""]);
    expect(answers).toHaveLength(4);
  });

  it("releases an atom for good", async () =>
    expect(await answerSets(file("5 1 1\n4 1 a 1 1", "5 1 3", "5 1 1"))).toEqual([[], [], ["a"]]));

  it("must say so in its first line", () =>
    expect(() => load(file(CHOICE, CHOICE).replace(" incremental", ""))).toThrow(/goes on after its end/));
});
