import { setTimeout } from "node:timers/promises";
import { describe, expect, it } from "vitest";
import { FAMILIES, programText } from "../../benchmarks/families.js";
import { commandWords } from "../../src/cli/options/backend.js";
import { start, wasmodels } from "../support/processes/backend-cli.js";

const PIGEONS = "{ in(P,1..19) } = 1 :- P = 1..20. :- in(P,H), in(Q,H), P < Q.";

describe("a command", () => {
  it.each([
    ["  cadical   -q ", ["cadical", "-q"]],
    [`'my solver' --name="a 'b' \\"c\\"" ''`, ["my solver", `--name=a 'b' "c"`, ""]],
    ["a\\ b $HOME *.cnf; `c` |", ["a b", "$HOME", "*.cnf;", "`c`", "|"]],
    ["solver 'open", undefined],
    ["solver \\", undefined],
    [" ", undefined],
  ])("%j has the words %j", (command, words) => expect(commandWords(command)).toEqual(words));
});

it.each([
  ["--wsat-noise=0.2", "add --backend=wsat"],
  ["--backend=cadical --external-format=opb", "add --backend=external"],
  ["--backend=external", "needs a solver"],
  ["--backend=wsat --wsat-noise=1.5", "a number from 0 to 1"],
])("refuses %s", async (args, remedy) =>
  expect(await wasmodels(args.split(" "), "a.")).toMatchObject({ code: 65, stderr: expect.stringContaining(remedy) }),
);

describe.each(["minisat", "cadical", "wsat"])("%s", (name) => {
  const args = [`--backend=${name}`, ...(name === "wsat" ? ["--wsat-tries=1000000"] : [])];
  const stopped = { code: 1, stdout: expect.stringMatching(/^UNKNOWN$/m) };

  it("stops at the time limit", async () =>
    expect(await wasmodels([...args, "--time-limit=0.7"], PIGEONS)).toMatchObject(stopped));

  it("stops on Ctrl-C", async () => {
    const run = start(args, PIGEONS);
    await expect.poll(() => run.output.stdout, { timeout: 60_000 }).toContain("Solving");
    await setTimeout(300);
    run.child.kill("SIGINT");
    expect(await run.finished).toMatchObject(stopped);
  });
});

it("says only that MiniSat's heap is full", async () => {
  const { stdout, stderr, code } = await wasmodels(["--backend=minisat"], "{ p(1..700000) }. :- p(X), p(X+1).");
  expect(stderr).toMatch(/^wasmodels: error: .*64 MB\n.*--backend=cadical.*\n$/);
  expect(stdout).not.toMatch(/MINISAT|abort/);
  expect(code).toBe(33);
});

describe("local search", () => {
  it.each(["tsp-easy", "queens-easy"])("solves %s with its default options", async (family) =>
    expect((await wasmodels(["--backend=wsat"], programText(FAMILIES[family], 1))).code).toBe(10),
  );

  it("never claims that there is no answer set", async () =>
    expect((await wasmodels(["--backend=wsat"], "{a;b}. c :- a, not c. c :- not a, not c.")).stdout).toMatch(
      /^UNKNOWN$/m,
    ));
});
