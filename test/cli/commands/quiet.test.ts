import { spawnSync } from "node:child_process";
import { describe, expect, it } from "vitest";
import { wasmodels } from "../../support/processes/backend-cli.js";
import { needPeer } from "../../support/processes/peers.js";

/** Every answer set is optimal, so no output depends on the way to an optimum. */
const TIED = "1 { a; b } 1. #minimize { 1,a : a; 1,b : b }.";
const witnessesIn = (json: string) => JSON.parse(json).Call[0].Witnesses ?? [];
const witnesses = async (program: string, ...args: string[]) =>
  witnessesIn((await wasmodels(["--outf=2", "0", ...args], program)).stdout);

describe("--quiet", () => {
  it("prints all optimal answers as the last ones", async () => {
    const printed = await witnesses(`${TIED} { c }. #minimize { 1 : c }.`, "--opt-mode=optN", "-q1");
    expect(printed.map((each) => `${each.Value} ${each.Costs}`).sort()).toEqual(["a 1", "b 1"]);
  });

  it.each(["-q1,0", "-q0,1"])("gives the last witness both its atoms and its costs under %s", async (quiet) => {
    expect((await witnesses("{ a }. #maximize { 2 : a }.", quiet)).at(-1)).toEqual({
      Time: expect.any(Number),
      Value: ["a"],
      Costs: [-2],
    });
  });

  it.for(["opt", "optN", "enum,1", "ignore"])("prints the parts that clingo does with %s", async (mode, context) => {
    const clingo = needPeer(context, "clingo 5.8");
    const parts = (all) => all.map(({ Value, Costs }) => [Value?.length, Costs]);
    for (const quiet of ["-q1", "-q1,0", "-q0,1", "-q2,1", "-q1,2"]) {
      const args = [quiet, `--opt-mode=${mode}`];
      const peer = spawnSync(clingo, ["--outf=2", "0", ...args], { input: TIED, encoding: "utf8" });
      expect(parts(await witnesses(TIED, ...args)), quiet).toEqual(parts(witnessesIn(peer.stdout)));
    }
  });
});

it.each([
  ["{ a; b }. #project a.", "brave", [], "a"],
  ["{ a; b }. f. #project a.", "brave", [], "a f"],
  ["{ a; b }. #project a.", "brave", ["--project=project"], "a"],
  ["{ a; b }. #project a.", "brave", ["--project=show"], "a b"],
  ["{ a; b; c }. #project a. #project b. #show b/0. #show c/0.", "brave", [], "b"],
  ["{ a; b }. :- not a. :- not b. #project a.", "cautious", [], "a"],
])("limits the consequences of %s to its projection: %s %j", async (program, mode, args, expected) => {
  const [{ Value }] = await witnesses(program, "-q1", "-e", mode, ...args);
  expect(Value.sort().join(" ")).toBe(expected);
});

it("leaves no consequence open in the last answer of a finished search", async () => {
  const program =
    "{ a; b; c }. 1 { p(X,1..4) } 1 :- X = 1..5, c. :- p(X,Z), p(Y,Z), X < Y. #show a/0. #show b/0. #show c/0.";
  const settled = [{ Consequences: { True: 2, Open: 0 } }];
  expect(await witnesses(program, "-q1", "-e", "brave")).toMatchObject(settled);
  const steps = `#include <incmode>. #const imin = 2. ${program}`;
  expect(await witnesses(steps, "-q1", "-e", "brave")).toMatchObject(settled);
});
