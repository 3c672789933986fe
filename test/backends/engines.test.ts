import { describe, expect, it } from "vitest";
import { createEngine } from "../../src/backends/engines.js";
import { UNLIMITED } from "../../src/base/control.js";
import { Interrupted, MemoryError } from "../../src/base/errors.js";
import { total, type Theory } from "../../src/translate/theory.js";
import { checkBackend } from "../support/backend-contract.js";
import { needProgram } from "../support/processes/installed.js";

const variablesOf = (theory: Theory, length: number) => Array.from({ length }, () => theory.newVariable());

function addPigeons(theory: Theory, holes: number) {
  const pigeons = Array.from({ length: holes + 1 }, () => variablesOf(theory, holes));
  for (const [i, pigeon] of pigeons.entries()) {
    theory.clause(pigeon);
    for (const other of pigeons.slice(0, i)) pigeon.forEach((place, hole) => theory.clause([-place, -other[hole]]));
  }
}

describe.each(["minisat", "cadical"] as const)("%s", (name) => {
  const create = (seed = 0) => createEngine(name, { seed }, UNLIMITED);

  it("agrees with brute force", () => checkBackend(create, { runs: 200 }));

  it("agrees with brute force when a seed shuffles the variables", () =>
    checkBackend(() => create(7), { runs: 50, seed: 2 }));

  it("finds other models with other seeds", async () => {
    const models = new Set();
    for (const seed of [0, 1, 2, 3]) {
      const backend = await create(seed);
      backend.theory.clause(variablesOf(backend.theory, 50));
      await backend.solve([]);
      models.add(backend.model().join(""));
    }
    expect(models.size).toBeGreaterThan(1);
  });

  it("picks the few assumptions that clash out of thousands", async () => {
    const backend = await create();
    const variables = variablesOf(backend.theory, 3000);
    backend.theory.clause([-17, -1500, -2999]);
    expect(await backend.solve(variables)).toBe("unsatisfiable");
    expect(backend.failedAssumptions()).toEqual([17, 1500, 2999]);
  });

  it("keeps two instances apart over thousands of calls", async () => {
    const backends = [await create(), await create()];
    backends.forEach(({ theory }, i) => theory.and(theory.newVariable(), [(i ? -1 : 1) * theory.newVariable()]));
    for (let call = 0; call < 3000; call++) {
      const verdict = await backends[call % 2].solve([2, call % 3 ? 3 : -3]);
      expect(verdict === "satisfiable").toBe((call % 2 === 0) === (call % 3 !== 0));
    }
  });

  it("shares one network among hundreds of bounds on a sum", async () => {
    const backend = await create();
    const literals = variablesOf(backend.theory, 60);
    const weights = literals.map((literal) => 1000 + ((literal * literal * 7919) % 9973));
    const tighten = async (step: number) => {
      backend.theory.tighterBound(1, { literals, weights, bound: Math.floor(total(weights) * 0.6) + step });
      expect(await backend.solve([])).toBe("satisfiable");
      return backend.statistics()["Engine variables"];
    };
    const first = await tighten(0);
    for (let step = 1; step < 200; step++) await tighten(step);
    expect(await tighten(200)).toBeLessThan(2 * first);
  });
});

describe("minisat", () => {
  it("reports a full heap, and leaves no handlers on the process", async () => {
    const handlers = process.listenerCount("uncaughtException");
    const backend = await createEngine("minisat", { seed: 0 }, UNLIMITED);
    backend.theory.clause(variablesOf(backend.theory, 1_000_000));
    await expect(backend.solve([])).rejects.toThrow(MemoryError);
    expect(process.listenerCount("uncaughtException")).toBe(handlers);
  });
});

describe("cadical", () => {
  it("gives up when its conflicts are spent, and can go on", async () => {
    const backend = await createEngine("cadical", { seed: 0 }, UNLIMITED);
    addPigeons(backend.theory, 8);
    expect(await backend.solve([], 10)).toBe("unknown");
    expect(await backend.solve([], 500)).toBe("unknown");
    expect(await backend.solve([])).toBe("unsatisfiable");
  });

  it("stops at a checkpoint in the middle of its search", async () => {
    let checkpoints = 0;
    const checkpoint = () => {
      if (++checkpoints > 500) throw new Interrupted("time limit");
    };
    const backend = await createEngine("cadical", { seed: 0 }, { ...UNLIMITED, checkpoint });
    addPigeons(backend.theory, 14);
    await expect(backend.solve([])).rejects.toThrow(Interrupted);
  });
});

describe("external", () => {
  it.for([
    ["cadical", "dimacs", true],
    ["minisat+", "opb", false],
  ] as const)("agrees with brute force through %s", async ([program, format, hugeWeights], context) => {
    needProgram(context, program);
    const create = () => createEngine("external", { seed: 0, external: { command: [program], format } }, UNLIMITED);
    await checkBackend(create, { runs: 40, hugeWeights });
  });

  it("shrinks its cores once they are asked for", async (context) => {
    needProgram(context, "cadical");
    const external = { command: ["cadical"], format: "dimacs" } as const;
    const backend = await createEngine("external", { seed: 0, external }, UNLIMITED);
    const variables = variablesOf(backend.theory, 12);
    backend.theory.clause([-3, -9]);
    for (const expected of [variables, [3, 9]]) {
      expect(await backend.solve(variables)).toBe("unsatisfiable");
      expect(backend.failedAssumptions()).toEqual(expected);
    }
  });
});
