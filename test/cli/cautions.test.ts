import { describe, expect, it } from "vitest";
import { createSession, solve } from "../../dist/index.js";
import { wasmodels } from "../support/processes/backend-cli.js";

const COSTLY = "{ a; b }. #minimize { 1 : a }.";

async function codes(args: string[], program: string) {
  const { stdout } = await wasmodels([...args, "--outf=2"], program);
  return JSON.parse(stdout).Diagnostics.map(({ code }) => code);
}

describe.each([
  ["no-effect", COSTLY, ["--preference=pareto"], { preference: "pareto" }],
  ["depends-on-bound", COSTLY, ["-e", "brave"], { enumMode: "brave" }],
  [
    "no-effect",
    "a x b.",
    ["--priorities", "--degrees", "-e", "cautious"],
    { preference: "pareto", degrees: true, enumMode: "cautious" },
  ],
])("the warning %s for %s %j", (code, program, args, options) => {
  it("comes from the command, unless -W turns it off", async () => {
    expect(await codes(args, program)).toEqual([code]);
    expect(await codes([...args, `-Wno-${code}`], program)).toEqual([]);
    expect((await wasmodels([...args, "-Werror"], program)).code).toBe(65);
  });

  it("is listed in the library's result, without the command's flags", async () => {
    const { diagnostics } = await solve(program, options);
    expect(diagnostics).toMatchObject([{ severity: "warning", code }]);
    expect(JSON.stringify(diagnostics)).not.toContain("--");
  });
});

it.each([
  [COSTLY, ["-e", "brave", "--opt-mode=optN"]],
  [COSTLY, ["-e", "brave", "--opt-mode=ignore"]],
  ["#include <incmode>. #const imin=2. #program step(t). a(t) x b(t).", ["--priorities"]],
  ["p cnf 1 1\n1 0\n", []],
])("has no warning for %s %j", async (program, args) => expect(await codes(args, program)).toEqual([]));

it("warns of a stray 0 in a DIMACS file", async () =>
  expect(await codes([], "p cnf 1 1\n1 0\n0\n")).toEqual(["header-mismatch"]));

describe("a program's query", () => {
  const program = "p(1). p(2) :- a. p(2) :- b. p(3) :- a. a | b. q(1). p(X)?";

  it("is reported as cautious consequences", async () => {
    const { Call, Models } = JSON.parse((await wasmodels(["--outf=2"], program)).stdout);
    expect([Call[0].Witnesses.at(-1).Value.sort(), Models.Cautious]).toEqual([["p(1)", "p(2)"], "yes"]);
  });

  it("is one answer in the library and a session, and brave on request", async () => {
    const session = await createSession(program);
    for (const { answerSets } of [await solve(program), await session.solve()])
      expect(answerSets.map(({ atoms }) => atoms.sort())).toEqual([["p(1)", "p(2)"]]);
    expect((await session.solve({ enumMode: "brave" })).answerSets[0].atoms).toHaveLength(3);
    session.close();
  });
});
