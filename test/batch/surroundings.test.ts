import { spawnSync } from "node:child_process";
import { linkSync, lstatSync, symlinkSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { ResultsFile } from "../../src/batch/results/results-file.js";
import { eventually, GATED, row, workspace } from "../support/processes/batch-cli.js";
import { needPeer } from "../support/processes/peers.js";

describe("a results file with another name", () => {
  it("has one lock for its symbolic links, even before it exists", () => {
    const { path } = workspace();
    symlinkSync("r.jsonl", path("link.jsonl"));
    const first = new ResultsFile(path("link.jsonl"));
    onTestFinished(() => first.close());
    expect(lstatSync(path("r.jsonl.lock")).isFile()).toBe(true);
  });

  it("refuses a second batch through a symbolic link", async () => {
    const { path, run } = workspace({ "p.lp": "a." });
    const first = new ResultsFile(path("r.jsonl"));
    symlinkSync("r.jsonl", path("link.jsonl"));
    const { code, stderr } = await run("batch", "p.lp", "--out=link.jsonl");
    first.close();
    expect([code, stderr]).toEqual([65, expect.stringContaining("is writing link.jsonl")]);
  });

  it("gets no row twice through a hard link", () => {
    const { path, rows } = workspace({ "r.jsonl": "" });
    linkSync(path("r.jsonl"), path("link.jsonl"));
    const files = [new ResultsFile(path("r.jsonl")), new ResultsFile(path("link.jsonl"))];
    files[0].add(row());
    expect(() => files[1].add(row())).toThrow("another process is writing");
    for (const file of files) file.close();
    expect(rows()).toHaveLength(1);
  });

  it("writes a table through its link", async () => {
    const { path, batch, read } = workspace({ "p.lp": "a." });
    symlinkSync("real.csv", path("t.csv"));
    await batch("p.lp", "--csv=t.csv");
    expect(read("real.csv")).toContain("p.lp");
  });
});

it("takes the default dialect as if it were written", async () => {
  const { batch, rows } = workspace({ "p.lp": "a." });
  await batch("p.lp", "--dialect=gringo");
  vi.stubEnv("WASMODELS_DIALECT", "gringo");
  onTestFinished(() => void vi.unstubAllEnvs());
  await batch("p.lp");
  expect(rows()).toHaveLength(1);
});

describe("a comparison with a solver that waits", () => {
  async function waiting(...args: string[]) {
    const space = workspace({ "p.lp": "a. %wait" });
    const run = space.begin("compare", "p.lp", `--solver=gated=${GATED}`, "--out=out", ...args);
    const [solver, worker] = await eventually(() => /(\d+) (\d+)\n/.exec(space.read("waiting"))!.slice(1).map(Number));
    const signalAll = (signal: string) => [run.child.pid!, worker, solver].forEach((id) => process.kill(id, signal));
    return {
      ...space,
      ...run,
      worker,
      signalAll,
      statuses: () => space.rows("out/results.jsonl").map(({ status }) => status),
    };
  }

  it("does not count the time when it is suspended", async () => {
    const { signalAll, write, finished, statuses } = await waiting("--time-limit=3");
    signalAll("SIGSTOP");
    await sleep(5500);
    signalAll("SIGCONT");
    await sleep(200);
    write("open", "");
    await finished;
    expect(statuses()).toEqual(["satisfiable", "satisfiable"]);
  });

  it.each(["SIGUSR1", "SIGXCPU"] as const)("ends at %s without a row for the run", async (signal) => {
    const { child, worker, finished, statuses } = await waiting();
    process.kill(worker, signal);
    child.kill(signal);
    expect(await finished).toMatchObject({ code: 1, stderr: "1 run of 2 not done; the same command resumes\n" });
    expect(statuses()).toEqual(["satisfiable"]);
  });
});

it("does not count the time when a worker that is solving is suspended", async () => {
  const { begin, rows } = workspace({ "1.lp": "a.", "2.lp": "n(1..300). :- n(X), n(Y), n(Z), X * Y * Z < 0." });
  const { child, finished } = begin("batch", ".", "--out=r.jsonl", "--time-limit=5");
  await vi.waitFor(() => expect(rows()).toHaveLength(1), { interval: 5, timeout: 60_000 });
  const worker = Number(spawnSync("pgrep", ["-P", String(child.pid)]).stdout);
  expect(worker).toBeGreaterThan(1);
  process.kill(worker, "SIGSTOP");
  await sleep(6500);
  process.kill(worker, "SIGCONT");
  await finished;
  expect(rows()[1].status).toBe("satisfiable");
});

it.for([
  "--opt-mode=enum",
  "--opt-mode=enum,2",
  "--opt-mode=optN",
  "--opt-mode=ignore",
  "--enum-mode=brave",
  "--project",
])("reads clingo's rows as its own under %s", async (option, context) => {
  const clingo = needPeer(context, "clingo 5.8");
  const { run, rows } = workspace({
    "p.lp": "{ a; b; c }. :- not a, not b. #minimize { 1,a : a; 2,b : b }. #show a/0.",
  });
  const solvers = [`--solver=text='${clingo}'`, `--solver=json='${clingo}' --outf=2`];
  expect((await run("compare", "p.lp", "-n0", option, ...solvers, "--out=out")).code).toBe(0);
  const [own, ...others] = rows("out/results.jsonl").map(({ status, count, costs }) => ({ status, count, costs }));
  expect(others).toEqual([own, own]);
});
