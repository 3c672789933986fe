import { fileURLToPath } from "node:url";
import { describe, expect, it } from "vitest";
import { AWKWARD_NAMES, eventually, GATED, isRunning, workspace } from "../../support/processes/batch-cli.js";
import { needProgram } from "../../support/processes/installed.js";

const RESULTS = "out/results.jsonl";
const example = (name: string) => fileURLToPath(new URL(`../../../examples/cycle/${name}`, import.meta.url));
const ENCODINGS = { "a.lp": "{ p(X) } :- n(X).", "b.lp": "p(X) | q(X) :- n(X).", "wrong.lp": "1 { p(X) : n(X) }." };

it("finds that the example's encodings agree", async () => {
  const encodings = ["reach.lp", "order.lp"].map((name) => `--encoding=${example(name)}`);
  const { run, rows } = workspace();
  const { stdout, code } = await run("compare", example("graphs/random-12.lp"), ...encodings, "-n0", "--out=out");
  expect(rows(RESULTS).map(({ entry, count }) => `${entry} ${count}`)).toEqual(["reach 140", "order 140"]);
  expect(stdout).toMatch(/^Entry +Solved +Wins +PAR2 .*\n((reach|order) +1\/1 .*\n){2}/m);
  expect(code).toBe(0);
});

it("runs every encoding, configuration, instance and seed", async () => {
  const { run, rows } = workspace({ ...ENCODINGS, "in/1.lp": "n(1).", "in/2.lp": "n(1..2)." });
  const entries = ["--encoding=a.lp", "--encoding=b.lp", "--config=plain=", "--config=sat=--backend minisat"];
  const { stdout } = await run("compare", "in", ...entries, "--seeds=2", "--out=out", "--outf=2");
  const { standings } = JSON.parse(stdout);
  expect(standings.map(({ entry, solved }) => `${entry} ${solved}`).sort()).toEqual([
    "a/plain 4",
    "a/sat 4",
    "b/plain 4",
    "b/sat 4",
  ]);
  expect(rows(RESULTS).at(-1)?.options).toEqual(expect.arrayContaining(["--backend=minisat", "--seed=2"]));
});

it("says first where entries disagree, and exits with 1", async () => {
  const { run } = workspace({ ...ENCODINGS, "none.lp": "m.", "two.lp": "n(1..2)." });
  const { stdout, code } = await run(
    "compare",
    "none.lp",
    "two.lp",
    "--encoding=a.lp",
    "--encoding=wrong.lp",
    "-n0",
    "--out=out",
  );
  expect(stdout.split("\n").slice(0, 3)).toEqual([
    expect.stringMatching(/^DISAGREEMENT on 2 instances/),
    "  none.lp: satisfiability: wrong finds no answer set, but a finds one",
    "  two.lp: count: a counts 4 answer sets, but wrong counts 3",
  ]);
  expect(code).toBe(1);
});

describe("an outside solver", () => {
  it("gets the task, the constants and awkward names", async (context) => {
    needProgram(context, "clingo");
    const files = Object.fromEntries(AWKWARD_NAMES.map((name) => [name, "{ p(1..n) }."]));
    const { run, rows } = workspace({ ...files, "7": "{a}. #maximize { n@1:a }." });
    const solvers = ["--solver=text=clingo --stats", "--solver=json=clingo --outf=2 --stats"];
    const { code } = await run(
      "compare",
      ...solvers,
      "-cn=3",
      "-n0",
      "--seed=4",
      "--out=out",
      "--",
      "7",
      ...AWKWARD_NAMES,
    );
    expect(rows(RESULTS).map(({ count, costs }) => count ?? costs?.[0])).toEqual([-3, -3, -3, ...Array(18).fill(8)]);
    expect(rows(RESULTS).filter(({ size }) => size === null)).toEqual([]);
    expect(code).toBe(0);
  });

  it.for([
    ["%crash", "crash", "--time-limit=60"],
    ["%kill worker", "crash", "--time-limit=60"],
    ["%nonsense", "error", "--time-limit=60"],
    ["%hoard %wait", "memout", "--memory-limit=300"],
    ["%deaf %wait", "timeout", "--time-limit=3"],
  ])("that does %s costs only its own row", async ([order, status, limit], context) => {
    if (status === "memout" && process.platform !== "linux") context.skip("needs /proc");
    const { run, rows } = workspace({ "1.lp": `a. ${order}`, "2.lp": "a." });
    await run("compare", "1.lp", "2.lp", `--solver=other=${GATED}`, limit, "--out=out");
    expect(rows(RESULTS).map((row) => row.status)).toEqual(["satisfiable", status, "satisfiable", "satisfiable"]);
    expect(rows(RESULTS)[1].fault).toBe({ crash: "surroundings", error: "run" }[status] ?? null);
  });

  it("does not outlive a comparison that is killed", async (context) => {
    needProgram(context, "ps");
    const { begin, read } = workspace({ "1.lp": "a. %wait" });
    const { child } = begin("compare", "1.lp", `--solver=other=${GATED}`, "--out=out");
    const ids = await eventually(() => /(\d+) (\d+)\n/.exec(read("waiting"))!.slice(1));
    child.kill("SIGKILL");
    await eventually(() => expect(ids.filter(isRunning)).toEqual([]));
  });
});

it.each([
  ["--encoding=a.lp", "only one entry"],
  ["--encoding=a.lp --encoding=./a.lp", "two entries are called a.lp"],
  ["--config=--backend=cadical", "no value for --config"],
  ["--config=x=--time-limit=3", "the same for all entries"],
  ["--config=x=b.lp", "is no option"],
  ["--solver=x=no-such-solver", "there is no program no-such-solver"],
  ["--config=x= --config=y= --time-limit=0", "above 0"],
  ["--config=x= --config=y= --out=mine", "is not a report"],
])("refuses %s", async (args, cause) => {
  const { run, read } = workspace({ ...ENCODINGS, "mine/report.html": "<p>mine" });
  expect(await run("compare", "b.lp", "--out=out", ...args.split(" "))).toMatchObject({
    code: 65,
    stderr: expect.stringContaining(cause),
  });
  expect(read("mine/report.html")).toBe("<p>mine");
});
