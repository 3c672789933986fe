import { spawnSync } from "node:child_process";
import { expect, it } from "vitest";
import { wasmodels } from "../../support/processes/backend-cli.js";
import { needProgram } from "../../support/processes/installed.js";

const json = async (args: string[], program: string) =>
  JSON.parse((await wasmodels([...args, "--outf=2"], program)).stdout);

it("prints JSON", async () => {
  const program = "a :- not b. b :- not c.";
  expect(await json(["inspect", "--extra-models"], program)).toMatchObject({
    tight: true,
    backdoor: ["b", "c"],
    extraModels: [["a"]],
  });
  expect(await json(["trace"], program)).toMatchObject({
    steps: { 0: { rule: "All Rules Cancelled", literals: ["not c"] } },
    answer: ["b"],
  });
});

it("takes a step of an incremental program, and a ground file", async () => {
  const program = "#include <incmode>. #program step(t). { p(t) }. #program check(t). :- query(t), t < 3.";
  expect((await json(["inspect", "--step=2"], program)).backdoor).toEqual(["p(1)", "p(2)"]);
  expect((await json(["trace"], "1 1 1 1 2\n1 2 1 1 1\n0\n1 a\n2 b\n0\nB+\n2\n0\nB-\n0\n1\n")).answer).toEqual(["b"]);
});

it.each([
  [["inspect", "--dot", "--kernel"], "cannot go together"],
  [["inspect", "-n", "3"], "no effect without --extra-models"],
  [["trace", "--all", "--outf=2"], "--all has no effect"],
  [["--branch=backdoor", "--backend=minisat"], "only the core"],
])("refuses %j", async (args, message) =>
  expect(await wasmodels(args, "a.")).toMatchObject({ code: 65, stderr: expect.stringContaining(message) }),
);

it("branches on the backdoor when asked to", async () => {
  const program = "{ a(1..30) }. b(X+Y) :- a(X), a(Y), X < Y. c :- b(X), b(X+7). :- not c. :- 4 { a(X) }.";
  const ticks = async (...args: string[]) =>
    /Ticks.*/.exec((await wasmodels(["--stats", "9", ...args], program)).stdout)![0];
  expect(await ticks("--branch=backdoor")).not.toBe(await ticks());
});

it("writes graphs that Graphviz draws, whatever the names", async (context) => {
  needProgram(context, "dot");
  const long = "x".repeat(20_000);
  const atom = String.raw`p("\"]; x -> y [label=\"&amp;\\N\\")`;
  const place = (id: string) => `<place id="${id}"><initialMarking><text>1</text></initialMarking></place>`;
  const net = `<pnml><net>${place("&quot;]; x -> y \\")}${place(long)}</net></pnml>`;
  for (const [args, input, nodes] of [
    [["inspect", "--dot"], `{ ${atom}; p("${long}") }. node :- ${atom}, not p("${long}").`, 3],
    [["mc", "-", "--deadlock", "--dot"], net, 1],
  ] as const) {
    const { stdout, stderr, status } = spawnSync("dot", ["-Tsvg"], {
      input: (await wasmodels([...args], input)).stdout,
      encoding: "utf8",
    });
    expect([status, stderr, stdout.match(/class="node"/g)!.length]).toEqual([0, "", nodes]);
    expect(stdout).toContain("]; x &#45;&gt; y ");
  }
});
