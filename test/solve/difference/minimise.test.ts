import { readFileSync } from "node:fs";
import { expect, it, vi } from "vitest";
import { jobShop } from "../../../benchmarks/difference-problems.js";
import { Random } from "../../../src/backends/random.js";
import { Windows } from "../../../src/solve/difference/windows.js";
import { load } from "../../support/ground.js";
import { solveLoaded } from "../../support/solve.js";

const SHOP = readFileSync("benchmarks/encodings/job-shop.lp", "utf8") + jobShop(new Random(2), 11, 8).facts;

it("proves the optimum of plain descent by leaps and windows, with or without a further level", async () => {
  const solve = (text: string, more = {}) => solveLoaded(load(text), { minimizeVariable: "makespan", ...more });
  const [optimum] = (await solve(SHOP, { optStrategy: "bb" })).summary.optimisation!.costs!;
  const searched = vi.spyOn(Windows.prototype, "report");
  for (const [further, costs] of [
    ["", [optimum]],
    ["{ p }. :~ not p. [1]", [optimum, 0]],
  ] as const) {
    searched.mockClear();
    const { answers, summary } = await solve(SHOP + further);
    expect(searched).toHaveBeenCalled();
    expect(summary.optimisation).toMatchObject({ proven: true, costs, lowerBound: costs });
    expect(answers.at(-1)!.atoms).toContain(`dl(makespan,${optimum})`);
  }
});
