import { describe, expect, it } from "vitest";
import { createEngine } from "../../src/backends/engines.js";
import { WasmInstance } from "../../src/backends/wasm-instance.js";
import { prepareSearch, type WsatInstance } from "../../src/backends/wsat.js";
import { UNLIMITED } from "../../src/base/control.js";
import { Theory } from "../../src/translate/theory.js";
import { checkBackend } from "../support/backend-contract.js";

/** A literal for the weight atom `least [literals = weights] most`. */
function weightAtom(theory: Theory, least: number, literals: number[], weights: number[], most: number) {
  const [enough, tooMuch, both] = [theory.newVariable(), theory.newVariable(), theory.newVariable()];
  theory.sum(enough, literals, weights, least);
  theory.sum(tooMuch, literals, weights, most + 1);
  theory.and(both, [enough, -tooMuch]);
  return both;
}

describe("virtual counts", () => {
  function countsInExample33(flipped: number) {
    const theory = new Theory();
    const [a1, a2, a3, a4, a5, a6] = Array.from({ length: 6 }, () => theory.newVariable());
    theory.clause([
      weightAtom(theory, 2, [a1, a2, a3], [1, 1, 1], 2),
      weightAtom(theory, 4, [a2, a3, a4], [2, 1, 4], 5),
      weightAtom(theory, 3, [a5, a3, a6], [10, 3, 8], 10),
    ]);
    const wasm: WsatInstance = new WasmInstance("wsat");
    expect(prepareSearch(wasm, theory, [])).toBe(6);
    wasm.bytes(wasm.exports.model(), 8).set([1, flipped, 1, 1, 1, 0], a1);
    wasm.exports.startTry(false);
    return { break: wasm.exports.virtualCount(a2, false), make: wasm.exports.virtualCount(a2, true) };
  }

  it("are those of Example 33 in Liu 2006", () => expect(countsInExample33(0)).toEqual({ break: 546, make: 0 }));
  it("change places after the flip", () => expect(countsInExample33(1)).toEqual({ break: 0, make: 546 }));
});

describe.each([
  ["rnovelty", true],
  ["rnovelty", false],
  ["skc", true],
  ["skc", false],
] as const)("%s with double flips %s", (heuristic, doubleFlips) => {
  const create = (seed = 0) =>
    createEngine("wsat", { seed, wsat: { heuristic, doubleFlips, tries: 60, flips: 300, noise: 0.3 } }, UNLIMITED);

  it("finds a model exactly where brute force does", () => checkBackend(create, { runs: 150, complete: false }));

  it("enumerates the permutations of four, which overlapping groups constrain", async () => {
    const backend = await create();
    const { theory } = backend;
    const rows = [0, 1, 2, 3].map(() => [0, 1, 2, 3].map(() => theory.newVariable()));
    const lines = [...rows, ...rows.map((_, column) => rows.map((row) => row[column]))];
    for (const line of lines) theory.clause([weightAtom(theory, 1, line, [1, 1, 1, 1], 1)]);
    let found = 0;
    for (; (await backend.solve([])) === "satisfiable"; found++) {
      for (const line of lines) expect(line.filter((variable) => backend.model()[variable])).toHaveLength(1);
      backend.excludeModel({ variables: Int32Array.from(rows.flat()), determinesAll: true });
    }
    expect(found).toBe(24);
  });
});

it("spends exactly its tries and flips where there is no model", async () => {
  const backend = await createEngine("wsat", { seed: 0, wsat: { tries: 3, flips: 50 } }, UNLIMITED);
  const [a, b] = [backend.theory.newVariable(), backend.theory.newVariable()];
  for (const x of [a, -a]) for (const y of [b, -b]) backend.theory.clause([x, y]);
  expect(await backend.solve([])).toBe("unknown");
  expect(backend.statistics()).toEqual({ Tries: 3, Flips: 150 });
});

it("evaluates a chain of 100,000 definitions", async () => {
  const backend = await createEngine("wsat", { seed: 0 }, UNLIMITED);
  const { theory } = backend;
  const first = theory.newVariable();
  for (let link = first; link < 200_000; link += 2) theory.and(link, [theory.newVariable(), theory.newVariable()]);
  expect(await backend.solve([first])).toBe("satisfiable");
  expect(backend.model().indexOf(0, 1)).toBe(-1);
});
