import fc from "fast-check";
import { describe, expect, it, vi } from "vitest";
import * as library from "../../dist/index.js";
import { UNLIMITED } from "../../src/base/control.js";
import { LAZINESS } from "../../src/ground/lazy/laziness.js";
import { LazyTest } from "../../src/solve/lazy/lazy-test.js";
import { Session } from "../../src/solve/session.js";
import { DEFAULT_SETTINGS } from "../../src/solve/settings.js";
import { Summary } from "../../src/solve/summary.js";
import { wasmodels } from "../support/processes/backend-cli.js";
import { load } from "../support/ground.js";
import { runs } from "../support/random-program.js";
import { answerSets, solveLoaded } from "../support/solve.js";

const always = { laziness: LAZINESS.always };
const auto = { laziness: LAZINESS.auto };
const lazyCount = (text: string, options) => load(text, options).grounder!.lazy.length;
const slots = (slots: number, values: number, condition: string) => `slot(1..${slots}). value(1..${values}).
  1 { takes(S,V) : value(V) } 1 :- slot(S).
  :- takes(S,V), takes(T,U), ${condition}.`;

describe("the choice of lazy constraints", () => {
  it("leaves out a constraint with 62 million instances, and needs few of them", async () => {
    const { answers, summary } = await solveLoaded(load(slots(40, 400, "S < T, U < V"), auto));
    const taken = answers[0].atoms.flatMap((atom) =>
      atom.startsWith("takes") ? [atom.match(/\d+/g)!.map(Number)] : [],
    );
    const values = taken.sort(([a], [b]) => a - b).map(([, value]) => value);
    expect(values).toHaveLength(40);
    expect(values).toEqual(values.toSorted((a, b) => a - b));
    expect(summary.sizes["Lazy at test.lp:3"]).toBeGreaterThan(30e6);
    expect(summary.sizes.Rules + summary.counters["Lazy instances"]).toBeLessThan(1e6);
  });

  it("grounds one whose join is large only before its comparisons", () =>
    expect(lazyCount(slots(10, 200, "S < T, U*U + V*V < 50"), auto)).toBe(0));

  it("grounds everything unless it is asked not to", () => expect(lazyCount(slots(3, 3, "S < T"), {})).toBe(0));

  it.each(["X < Y", "X / (Y-Y) = 1", "X+Y > 0"])("lets %s decide the dialect as it does when ground", (test) => {
    const text = `d(1;2;a). 1 { p(X) : d(X) }. :- p(X), p(Y), ${test}.`;
    expect(load(text).dialect).toBe("gringo");
    expect(load(text, always).dialect).toBe("gringo");
  });

  it("grounds a constraint after all when it has cost too much", async () => {
    const loaded = load(slots(6, 5, "S < T, U <= V"), { laziness: { instances: 0, givesUp: true } });
    const { summary } = await solveLoaded(loaded);
    expect([summary.result, summary.counters["Ground after all"]]).toEqual(["UNSATISFIABLE", 1]);
  });
});

describe("lazy constraints", { timeout: 600_000 }, () => {
  const variable = fc.constantFrom("X", "Y", "Z");
  const term = fc.oneof(variable, variable, fc.constantFrom("1", "X+1", "_"));
  const atom = fc.oneof(
    fc.tuple(fc.constantFrom("p", "r", "d", "-p", "none"), term).map(([name, a]) => `${name}(${a})`),
    fc.tuple(term, term).map(([a, b]) => `q(f(${a}),${b})`),
  );
  const literal = fc.oneof(
    { weight: 5, arbitrary: fc.tuple(fc.constantFrom("", "", "not ", "not not "), atom).map((all) => all.join("")) },
    fc.tuple(variable, fc.constantFrom("<", "!=", "=", ">="), variable).map((all) => all.join(" ")),
    fc.constantFrom("N = #count { A : p(A) }, N > X", "p(A) : r(A), A < Y"),
  );
  const constraint = fc
    .array(literal, { minLength: 2, maxLength: 4 })
    .map((body) => `:- ${body.join("; ")}; d(X); Y = 1..3; d(Z).`)
    .filter((text) => !/not -p\(_/.test(text));
  const rules = `d(1..3). { p(1..3); -p(1); q(f(1..2),2..3) }. r(3). r(X) :- q(f(X),Y), r(Y). r(2) :- r(1).`;

  it("give the answer sets that ground ones do", () =>
    fc.assert(
      fc.asyncProperty(fc.array(constraint, { minLength: 1, maxLength: 3 }), fc.boolean(), async (list, givesUp) => {
        const text = rules + list.join("\n");
        const options = { dialect: "gringo", laziness: { instances: 0, givesUp } };
        expect(await answerSets(text, options)).toEqual(await answerSets(text, { dialect: "gringo" }));
      }),
      runs(60),
    ));

  it("know only the atoms of their own step and those before", async () => {
    const text = `#include <incmode>. #const imin = 3. #const imax = 3.
      #program step(t). { p(t); q(t-1) }. :- p(X), not q(X), X = t-1. :- q(X), q(Y), X < Y, t = 1.
      #program check(t). :- p(X), not q(X), t = 1, query(2).  :- q(X), not p(X+2), t = 1, X = 0.`;
    const [lazy, ground] = [always, {}].map((options) => solveLoaded(load(text, options), { answers: 0 }));
    const sorted = async (run) => (await run).answers.map(({ atoms }) => atoms).sort();
    expect(await sorted(lazy)).toEqual(await sorted(ground));
    expect((await lazy).summary.counters["Lazy rounds"]).toBeGreaterThan(0);
  });

  it("hold in each query of a session, also after it has started afresh", async () => {
    const loaded = load("{ p(1..3) }. :- p(X), p(Y), X < Y.", always);
    const session = new Session(loaded, UNLIMITED);
    const count = async (assumptions: number[]) => {
      const summary = new Summary();
      const settings = { ...DEFAULT_SETTINGS, answers: 0 };
      await session.solve({ settings, summary, onAnswer: () => undefined, assumptions: () => assumptions });
      return summary.answers;
    };
    expect([await count([1, 2]), await count([1]), await count([])]).toEqual([0, 1, 4]);
    loaded.program.addRule(false, [1], [2]);
    expect(await count([])).toBe(3);
  });

  it.each([
    ["differences", "&diff { X - 0 } >= X :- p(X). :- &diff { X - 0 } > 2, p(X).", {}],
    ["acyclicity", "#edge (X,Y) : p(X), p(Y), |X-Y| = 2.", {}],
    ["ordered disjunction", "p(1) x p(3). p(2) x p(3).", { preference: "pareto" }],
    ["a named sum", "total(S) :- S = #sum { X : p(X) }. :- total(S), S > 3.", { solves: DEFAULT_SETTINGS }],
  ])("hold beside %s", async (_, rules, more) => {
    const text = `{ p(1..3) }. :- p(X), p(X+1). ${rules}`;
    const options = { dialect: "gringo", ...more };
    expect(lazyCount(text, { ...options, ...always })).toBeGreaterThan(0);
    expect(await answerSets(text, { ...options, ...always })).toEqual(await answerSets(text, options));
  });

  it("are not used for partial models", () => {
    const text = slots(2, 2, "S < T").replace(/1 { (.*) } 1/, "{ $1 }");
    expect(() => load(text, { partial: "all", ...always })).toThrow("--lazy=always is not supported with --partial");
    const { program } = load(text, { partial: "all", laziness: { instances: 0, givesUp: true } });
    expect(program.ruleCount).toBe(load(text, { partial: "all" }).program.ruleCount);
  });

  it("report a fault in an instance at each query that meets it", async () => {
    const text = "{ p(1..1000) }. :- not p(1000). :- p(X), X * 9007199254741 < 0.";
    const session = new Session(load(text, { dialect: "gringo", ...always }), UNLIMITED);
    const ask = () => session.solve({ settings: DEFAULT_SETTINGS, summary: new Summary(), onAnswer: () => undefined });
    await expect(ask()).rejects.toThrow("exceeds 2^53");
    await expect(ask()).rejects.toThrow("an earlier query");
  });

  it("are part of what answers are verified against", async ({ onTestFinished }) => {
    const spy = vi.spyOn(LazyTest.prototype, "accepts").mockReturnValue(true);
    onTestFinished(() => spy.mockRestore());
    await expect(answerSets("{ p(1..2) }.\n:- p(X).", always)).rejects.toThrow("violates the constraint at test.lp:2");
  });
});

describe("--lazy", () => {
  const text = slots(3, 3, "S < T, U <= V");

  it("says in the statistics what was lazy", async () => {
    expect((await wasmodels(["--lazy=always", "--stats"], text)).stdout).toMatch(/Lazy at <stdin>:3 +: 18\n/);
    expect((await wasmodels(["--lazy=never", "--stats"], text)).stdout).not.toContain("Lazy");
  });

  it("leaves nothing out of a program that is written", async () =>
    expect((await wasmodels(["--lazy=always", "--text"], text)).stdout).toBe(
      (await wasmodels(["--text"], text)).stdout,
    ));
});

it("is an option of the library, which has it by default", async () => {
  const text = slots(40, 400, "S < T, U < V");
  expect((await library.solve(text, { memoryLimit: 100 })).status).toBe("satisfiable");
  await expect(library.solve(text, { memoryLimit: 100, lazy: "never" })).rejects.toThrow(library.MemoryLimitError);
}, 60_000);
