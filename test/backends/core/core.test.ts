import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { CoreBackend } from "../../../src/backends/core/core.js";
import { CoreModule } from "../../../src/backends/core/module.js";
import { Random } from "../../../src/backends/random.js";
import { UNLIMITED } from "../../../src/base/control.js";
import { Origin } from "../../../src/translate/theory.js";
import { checkBackend } from "../../support/backend-contract.js";
import { load } from "../../support/ground.js";
import { randomTuning, runs } from "../../support/random-program.js";
import { solveLoaded } from "../../support/solve.js";

describe("the core", { timeout: 3_600_000 }, () => {
  const { numRuns, seed } = runs(1000);

  it("agrees with brute force", () => checkBackend(() => new CoreBackend({}, UNLIMITED), { runs: numRuns, seed }));

  it("agrees with brute force under any options", () => {
    const tunings = fc.sample(randomTuning(), { numRuns: 200, seed });
    let next = 0;
    return checkBackend(() => new CoreBackend(tunings[next++ % 200], UNLIMITED), { runs: numRuns, seed: seed + 1 });
  });

  it("finds by flips a model that clause learning misses", async () => {
    const random = new Random(1);
    const literal = () => `${random.below(2) ? "not " : ""}x(${1 + random.below(1000)})`;
    const constraints = Array.from({ length: 4000 }, () => `:- ${literal()}, ${literal()}, ${literal()}.`);
    const { summary } = await solveLoaded(load(`{ x(1..1000) }. ${constraints.join(" ")}`));
    expect(summary.result).toBe("SATISFIABLE");
    expect(summary.counters["Local models"]).toBe(1);
  });

  it("refutes 31 pigeons in 30 holes by one shortage", async () => {
    const pigeons = load("{ in(P,1..30) } = 1 :- P = 1..31. :- in(P,H), in(Q,H), P < Q.");
    const { summary } = await solveLoaded(pigeons, { tuning: { cutShare: 0, linearShare: 0 } });
    expect([summary.result, summary.counters.Shortages]).toEqual(["UNSATISFIABLE", 1]);
  });

  it.each([
    ["Local flips", ":- in(P,H), in(Q,H), P < Q."],
    ["Local moves", ":- H = 1..4, 3 { in(P,H) }. :- in(_,H), H > 4."],
  ])("counts %s under the back end auto, and none under core", async (counter, crowding) => {
    const count = async (backend) => {
      const pigeons = load(`{ in(P,1..8) } = 1 :- P = 1..9. ${crowding}`);
      const tuning = { firstRound: 100, matchedRows: 0 };
      return (await solveLoaded(pigeons, { backend, tuning })).summary.counters[counter];
    };
    expect(await count("auto")).toBeGreaterThan(0);
    expect(await count("core")).toBe(0);
  });

  it("takes a theory in batches, with the same answers", async () => {
    const chain = "{ a(1..3) }. b(0) :- a(1). b(X+1) :- b(X), a(2+X\\2), X < 30000. :- not b(30000), a(1).";
    const { summary } = await solveLoaded(load(chain), { answers: 0 });
    expect(summary.sizes.Conjunctions).toBeGreaterThan(20_000);
    expect(summary.answers).toBe(5);
  });

  it.each(["clause", "sum"])("undoes only the last decisions for a %s that the model violates", async (form) => {
    const backend = new CoreBackend({}, UNLIMITED);
    const variables = Array.from({ length: 1000 }, () => backend.theory.newVariable());
    const random = new Random(1);
    for (let round = 0; round < 50; round++) {
      expect(await backend.solve([])).toBe("satisfiable");
      const model = backend.model();
      const lacking = random
        .shuffle([...variables])
        .slice(0, 200)
        .map((each) => (model[each] ? -each : each));
      if (form === "clause") backend.theory.clause(lacking);
      else
        backend.theory.atLeast(
          lacking,
          lacking.map((_, i) => 1 + (i % 3)),
          4,
        );
    }
    expect(backend.statistics().Choices).toBeLessThan(5 * variables.length);
  });

  it("tells a listener where each record comes from, and guards only those of the query", async () => {
    const backend = new CoreBackend({}, UNLIMITED);
    const { theory } = backend;
    const heard: string[] = [];
    backend.listenToDerivations(
      ({ origin, literals }) => literals.length > 1 && heard.push(`${origin.label}: ${literals.length}`),
    );
    const clause = [theory.newVariable(), theory.newVariable()];
    const scope = theory.openScope();
    for (let origin = 0; origin in Origin; origin++) theory.from(origin, () => theory.clause(clause));
    await backend.solve([scope]);
    expect(heard).toEqual([
      ...["the completion", "loop formulas", "lazy constraints", "cycles", "definitions"].map((label) => `${label}: 2`),
      ...["the query", "the bound on the cost", "hardening", "unsatisfiable cores", "consequences"].map(
        (label) => `${label}: 3`,
      ),
    ]);
  });

  it("can use more than 2 GB", () => {
    const { exports } = new CoreModule();
    const addresses = Array.from({ length: 7 }, () => exports.allocate(2 ** 29) >>> 0);
    expect(addresses[6]).toBeGreaterThan(3 * 2 ** 30);
  });

  it("refuses an unknown option, and a value out of range", () => {
    expect(() => new CoreBackend({ minimize: 1 }, UNLIMITED)).toThrow("the core has no option minimize");
    expect(() => new CoreBackend({ minimise: 2 }, UNLIMITED)).toThrow("2 is no value for minimise");
  });
});
