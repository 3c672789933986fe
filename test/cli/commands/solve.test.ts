import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { describe, expect, it } from "vitest";
import { MAIN, start, wasmodels } from "../../support/processes/backend-cli.js";
import { needProgram } from "../../support/processes/installed.js";

const ENDLESS = "{ p(1..60) }.";
const GROUNDS_FOR_LONG = "n(1..3000). :- n(X), n(Y), n(Z), X * Y * Z < 0.";
/** Hard for resolution and for cutting planes alike, and no constraint is a sum. */
const SEARCHES_FOR_LONG = `v(0..399). { x(V) } :- v(V). c(1..1800).
  l(C,I,(C*C*(7+6*I)+C*(31+2*I)+C/7*I)\\397,(C/(I+1)+C*C/11*I)\\2) :- c(C), I = 1..3.
  t(C) :- l(C,_,V,1), x(V). t(C) :- l(C,_,V,0), not x(V).
  #minimize { 1,C : c(C), not t(C) }. #show.`;
const queens = (n: number) => `n(1..${n}). 1 { q(X,Y) : n(Y) } 1 :- n(X). #show q/2.
  :- q(X,Y), q(Z,Y), X < Z. :- q(X,Y), q(Z,W), X < Z, |X-Z| = |Y-W|.`;
const withoutTimes = (output: string) => output.replace(/^(CPU )?Time.*\n/gm, "");

describe("the solving command", { timeout: 60_000 }, () => {
  it.each([
    ["{ a }.", [], 10],
    ["a. :- a.", [], 20],
    ["{ a }.", ["0"], 30],
    ["a :- ", [], 65],
    ["{ a }.", ["--exit-codes=posix"], 0],
  ])("exits as clasp does on %s %j", async (program, args, code) => {
    expect((await wasmodels(args, program)).code).toBe(code);
  });

  it("prints clasp's text layout", async () => {
    const { stdout } = await wasmodels([], "{ a; b }. :- not a. #minimize { 2 : a; 1 : b }.");
    expect(stdout).toMatch(/Solving\.\.\.\n(.*\n)*Answer: \d\na\nOptimization: 2\nOPTIMUM FOUND\n\nModels +: \d\n/);
  });

  it("prints clasp's JSON layout", async () => {
    const report = JSON.parse((await wasmodels(["--outf=2", "0"], 'p("a\\"b"). { q }.')).stdout);
    expect(report).toMatchObject({ Result: "SATISFIABLE", Models: { Number: 2, More: "no" }, Calls: 1 });
    expect(report.Call[0].Witnesses).toContainEqual({ Time: expect.any(Number), Value: ['p("a\\"b")'] });
  });

  it("prints smodels's layout", async () => {
    const { stdout } = await wasmodels(["--output-style=smodels", "0"], "a. b :- a.");
    expect(stdout).toMatch(/Answer: 1\nStable Model: a b \nFalse\n/);
  });

  it.each(["model", "partial"])("counts candidates and loop formulas under --check=%s", async (check) => {
    const program = "{ s; t; x; y }. a :- s. c :- t. a :- b, x. b :- a, x. b :- c, y. c :- b, y.";
    const { stdout } = await wasmodels([`--check=${check}`, "--stats", "0"], program);
    expect(stdout).toMatch(/^Candidates tested +: [1-9]/m);
    expect(stdout).toMatch(/^Loop formulas +: [1-9]/m);
    expect(stdout).toMatch(/^Grounding time +: /m);
  });

  it("gives the same output for the same seed, and another for another", async () => {
    const outputs = await Promise.all([7, 7, 8].map((seed) => wasmodels([`--seed=${seed}`, "5"], queens(12))));
    const [first, again, other] = outputs.map(({ stdout }) => withoutTimes(stdout));
    expect(again).toBe(first);
    expect(other).not.toBe(first);
  });

  it("streams answers, and ends quietly when the reader leaves", async () => {
    const { child, finished } = start(["0"], ENDLESS);
    await once(child.stdout, "data");
    child.stdout.destroy();
    expect(await finished).toMatchObject({ code: 0, stderr: "" });
  });

  it("stops grounding at the time limit", async () => {
    const { stdout, stderr, code } = await wasmodels(["--time-limit=1"], GROUNDS_FOR_LONG);
    expect([code, stdout]).toEqual([1, expect.stringMatching(/^UNKNOWN$/m)]);
    expect(stderr).toMatch(/1:13: warning: stopped while grounding this rule/);
  });

  it.each(["1", "2"])("prints the best answer and a bound on Ctrl-C, on %s threads", async (threads) => {
    const { child, output, finished } = start(["-t", threads], SEARCHES_FOR_LONG);
    while (!output.stdout.includes("Optimization")) await once(child.stdout, "data");
    child.kill("SIGINT");
    const { stdout, code } = await finished;
    expect([code, stdout]).toEqual([11, expect.stringMatching(/^SATISFIABLE\n(.*\n)*INTERRUPTED(.*\n)*.*Bound/m)]);
    const [least, best] = /^Bounds +: \[(\d+);(\d+)\]/m.exec(stdout)!.slice(1).map(Number);
    expect(stdout).toContain(`Gap          : ${((100 * (best - least)) / best).toFixed(2)}%\n`);
  });

  it("gives the best cost, the bound and the gap in JSON when it stops early", async () => {
    const { Bounds } = JSON.parse((await wasmodels(["--outf=2", "-n1"], SEARCHES_FOR_LONG)).stdout);
    expect(Bounds.Gap).toBe((Bounds.Upper[0] - Bounds.Lower[0]) / Bounds.Upper[0]);
    expect(Bounds.Gap).toBeGreaterThan(0);
  });

  it("counts each answer set once on several threads", async () => {
    const { stdout } = await wasmodels(["-t", "3", "-q", "0"], queens(11));
    expect(stdout).toMatch(/^Models +: 2680$/m);
  });

  it("has other threads search", async () => {
    const { stdout } = await wasmodels(["-t", "2", "-q", "--stats", "--time-limit=4"], SEARCHES_FOR_LONG);
    expect(stdout).toMatch(/^Thread conflicts +: [1-9]/m);
  });

  it("draws a progress line on a terminal only", async (context) => {
    needProgram(context, "script");
    const command = 'printf %s "$PROGRAM" | "$NODE" "$MAIN" -q 0 --time-limit=2.5';
    const env = { ...process.env, PROGRAM: SEARCHES_FOR_LONG, NODE: process.execPath, MAIN };
    const { stdout } = spawnSync("script", ["-qec", command, "/dev/null"], { env, encoding: "utf8" });
    expect(stdout).toMatch(/\d s: searching, \d+ conflicts; best \d+, bound \d+, gap [\d.]+%/);
    expect((await wasmodels(["-q", "0", "--time-limit=1.5"], ENDLESS)).stderr).toBe("");
  });
});
