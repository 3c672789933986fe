import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { solve } from "../../dist/index.js";
import { wasmodels } from "../support/processes/backend-cli.js";
import { workspace } from "../support/processes/batch-cli.js";

const SCHEDULE = readFileSync("examples/schedule.lp", "utf8");

it.each(["--threads=2 --tune=slice=10", "--check=model", "--backend=cadical"])("minimises with %s", async (flags) => {
  const { stdout } = await wasmodels(["--minimize-variable=dinner", "--outf=2", ...flags.split(" ")], SCHEDULE);
  const { Result, Call } = JSON.parse(stdout);
  expect(Result).toBe("OPTIMUM FOUND");
  expect(Call[0].Witnesses.at(-1)).toMatchObject({ Costs: [130], Value: expect.arrayContaining(["dl(dinner,130)"]) });
});

it("obeys a bound, also in local search", async () => {
  expect((await wasmodels(["--minimize-variable=dinner,129"], SCHEDULE)).stdout).toContain("UNSATISFIABLE");
  const local = ["--minimize-variable=dinner,130", "--backend=wsat", "1"];
  expect((await wasmodels(local, SCHEDULE)).stdout).toContain("dl(dinner,130)");
});

it("gives values to the library and to a batch", async () => {
  const { status, answerSets, lowerBound } = await solve(SCHEDULE, { minimizeVariable: "dinner" });
  expect([status, answerSets[0].costs, lowerBound]).toEqual(["optimum", [130], [130]]);
  expect(answerSets[0].atoms).toContain("dl(dinner,130)");
  const { begin, rows } = workspace({ "a.lp": SCHEDULE });
  await begin("batch", "a.lp", "--minimize-variable=dinner", "--answers", "--out=r.jsonl").finished;
  expect(rows()).toMatchObject([{ status: "optimum", costs: [130] }]);
  expect(rows()[0].answerSets!.at(-1)!.atoms).toContain("dl(dinner,130)");
});

it.each(["translate a.lp", "ground a.lp --output=smodels", "a.lp --well-founded"])("refuses %s", async (command) => {
  const { begin } = workspace({
    "a.lp": "{ p }. #edge (a,a) : p.",
  });
  const { stderr, code } = await begin(...command.split(" ")).finished;
  expect([stderr, code]).toEqual([expect.stringContaining("#edge"), 65]);
});
