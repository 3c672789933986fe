import { afterEach, describe, expect, it, vi } from "vitest";
import { Prover } from "../../src/analyse/prover.js";
import { equivalence, explain } from "../support/analyse.js";

afterEach(() => vi.restoreAllMocks());

/** The result, and what all questions to the solver took: its ticks, and their assumptions. */
async function measured(work) {
  const tries = vi.spyOn(Prover.prototype, "tries");
  const result = await work();
  const { calls, contexts } = tries.mock;
  const effort = [...new Set(contexts)].reduce((sum, prover) => sum + prover.ticks, calls.flat(2).length);
  tries.mockRestore();

  return { result, effort };
}

/** Four times the size may take six times the effort, where a quadratic method takes sixteen. */
async function expectLinear(
  size: number,
  work: (size: number) => Promise<unknown>,
  expected: (size: number) => object,
) {
  const [small, large] = [await measured(() => work(size)), await measured(() => work(4 * size))];
  expect(small.result).toMatchObject(expected(size));
  expect(large.result).toMatchObject(expected(4 * size));
  expect(large.effort).toBeLessThanOrEqual(6 * small.effort);
}

const lines = (size: number, line: (i: number) => string) => Array.from({ length: size }, (_, i) => line(i));

describe("a conflict along a chain", () => {
  it.each([
    ["of rules", (n) => `p(0). p(X+1) :- p(X), X < ${n}. :- p(${n}).`, (n) => n + 2],
    ["over facts", (n) => `n(0..${n - 1}). p(0). p(X+1) :- p(X), n(X). :- p(${n}).`, (n) => 2 * n + 2],
    ["of constraints", (n) => `{ p(0..${n}) }. :- p(X), not p(X+1), X < ${n}. :- not p(0). :- p(${n}).`, (n) => n + 2],
    ["of statements", (n) => `p0. ${lines(n, (i) => `p${i + 1} :- p${i}.`).join("\n")} :- p${n}.`, (n) => n + 2],
    ["into an odd loop", (n) => `p(0). p(X+1) :- p(X), X < ${n}. a :- p(${n}), not a.`, (n) => n + 2],
  ])("%s takes linear effort", (_, program, length) =>
    expectLinear(
      100,
      (n) => explain(program(n)),
      (n) => ({ rules: { length: length(n) }, minimal: true }),
    ),
  );
});

describe("strong equivalence", () => {
  it.each([
    ["of separate rules", (i) => `a${i} :- not b${i}.`, "a1 :- not b1, b2."],
    ["of a chain", (i) => `a${i + 1} :- a${i}, not b${i}.`, "a2 :- a0, not b0, not b1."],
    ["of disjunctions", (i) => `a${i} | b${i} :- not a${i + 1}.`, "a1 | b1 | b2 :- not a2."],
  ])("%s takes linear effort", (_, rule, redundant) =>
    expectLinear(
      50,
      (n) => equivalence(lines(n, rule).join("\n"), [...lines(n, rule).reverse(), redundant].join("\n"), "strong"),
      () => ({ equivalent: true }),
    ),
  );

  it("of rules that are all rewritten takes linear effort", () =>
    expectLinear(
      50,
      (n) =>
        equivalence(
          lines(n, (i) => `{ a${i} } :- b${i}.`).join("\n"),
          lines(n, (i) => `a${i} :- b${i}, not not a${i}.`).join("\n"),
          "strong",
        ),
      () => ({ equivalent: true }),
    ));

  it("finds the one rule that differs", async () => {
    const rules = lines(60, (i) => `a${i} :- not b${i}.`).join("\n");
    const { counterexample } = await equivalence(`${rules} c | d.`, `${rules} c :- not d. d :- not c.`, "strong");
    expect(counterexample.context.toSorted()).toEqual(["c :- d.", "d :- c."]);
  });
});
