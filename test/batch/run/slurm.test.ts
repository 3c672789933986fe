import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { afterAll, beforeEach, expect, it, vi } from "vitest";
import { start } from "../../support/processes/backend-cli.js";
import { AWKWARD_NAMES, eventually, GATED, workspace } from "../../support/processes/batch-cli.js";
import { needProgram } from "../../support/processes/installed.js";

const SCRIPT = fileURLToPath(new URL("../../../scripts/slurm.sh", import.meta.url));
const RESULTS = "out/results.jsonl";
const GATED_COMPARISON = [
  "compare",
  "in",
  `--solver=gated=${GATED}`,
  "--out=out",
  "--executor=slurm",
  "--runs-per-task=2",
];
const ONE_WAITS = { "in/1.lp": "a.", "in/2.lp": "a. %wait" };

/** The cluster lasts until its standard input closes, so it ends with the tests however they end. */
const startCluster = () =>
  spawn(SCRIPT, ["sh", "-c", 'echo "$SLURM_CONF"; cat'], { stdio: ["pipe", "pipe", "inherit"] });
let cluster: ReturnType<typeof startCluster> | undefined;
let configuration: Promise<string>;

beforeEach(async (context) => {
  needProgram(context, "sbatch");
  if (process.getuid?.() !== 0 && process.env.CI !== "true") context.skip("a private Slurm needs root");
  cluster ??= startCluster();
  configuration ??= new Promise((resolve, reject) => {
    cluster?.stdout.once("data", (data) => resolve(data.toString().trim()));
    cluster?.once("exit", () => reject(new Error("Slurm has not started")));
  });
  vi.stubEnv("SLURM_CONF", await configuration);
}, 120_000);

afterAll(async () => {
  cluster?.stdin.end();
  if (cluster?.exitCode === null) await once(cluster, "exit");
}, 120_000);

it("gathers the rows that a local batch would write", async () => {
  const files = Object.fromEntries(AWKWARD_NAMES.map((name, i) => [name, i === 0 ? "broken" : `{ p(1..${i}) }.`]));
  const { batch, run, rows, path } = workspace(files);
  const slurm = ["--executor=slurm", "--runs-per-task=4", "--sbatch=--partition=main --comment='a b'"];
  const { stderr, code } = await batch(...slurm, "-n0", "--", ...AWKWARD_NAMES);
  expect({ stderr, code }).toEqual({ stderr: expect.stringContaining("6 runs in 2 tasks"), code: 0 });
  await run("batch", "--out=local.jsonl", "-n0", "--", ...AWKWARD_NAMES);
  const essence = (name: string) =>
    rows(name).map(({ instance, hash, status, count }) => [instance, hash, status, count].join());
  expect(essence("r.jsonl").sort()).toEqual(essence("local.jsonl").sort());
  expect(existsSync(path("r.jsonl.slurm"))).toBe(false);
});

it("picks up the job of a submitter that was killed", async () => {
  const { begin, read, write, rows } = workspace(ONE_WAITS);
  const first = begin(...GATED_COMPARISON);
  await eventually(() => read("waiting"));
  first.child.kill("SIGKILL");
  await first.finished;
  const second = begin(...GATED_COMPARISON);
  await eventually(() => expect(second.output.stderr).toContain("gathering"));
  write("open", "");
  expect(await second.finished).toMatchObject({ code: 0, stderr: expect.not.stringContaining("submitted") });
  expect(rows(RESULTS).map(({ status }) => status)).toEqual(Array(4).fill("satisfiable"));
});

it("keeps the rows of a cancelled task, and submits only the rest again", async () => {
  const { begin, run, read, write, rows } = workspace(ONE_WAITS);
  const first = begin(...GATED_COMPARISON);
  await eventually(() => read("waiting"));
  await eventually(() => expect(rows(RESULTS)).toHaveLength(3));
  spawnSync("scancel", [/--name=[\w-]+/.exec(first.output.stderr)![0]]);
  expect(await first.finished).toMatchObject({ code: 1, stderr: expect.stringContaining("1 run of 4 not done") });
  write("open", "");
  expect(await run(...GATED_COMPARISON)).toMatchObject({ code: 0, stderr: expect.stringContaining("1 run in 1 task") });
  expect(rows(RESULTS).map(({ status }) => status)).toEqual(Array(4).fill("satisfiable"));
});

it("gives no row to an input that changed in the queue", async () => {
  const { begin, write, rows } = workspace({ "p.lp": "a." });
  const { output, finished } = begin("batch", "p.lp", "--out=r.jsonl", "--executor=slurm", "--sbatch=--hold");
  const id = await eventually(() => /Slurm job (\d+)/.exec(output.stderr)![1]);
  write("p.lp", "b.");
  spawnSync("scontrol", ["release", id]);
  expect(await finished).toMatchObject({ code: 1, stderr: expect.stringContaining("the logs are in") });
  expect(rows()).toEqual([]);
});

it("passes on why sbatch refuses", async () =>
  expect(
    await workspace({ "p.lp": "a." }).batch("p.lp", "--executor=slurm", "--sbatch=--partition=none"),
  ).toMatchObject({
    code: 65,
    stderr: expect.stringMatching(/invalid partition/i),
  }));

it.each([
  { SQUEUE_STATES: "all" },
  { SQUEUE_STATES: "failed", SQUEUE_PARTITION: "other", SBATCH_WAIT: "1", SBATCH_JOB_NAME: "mine" },
])("follows its job in spite of %j", async (env) => {
  const { folder, write, read, rows } = workspace(ONE_WAITS);
  const { output, finished } = start(GATED_COMPARISON, "", env, folder);
  await eventually(() => read("waiting"));
  await eventually(() => expect(output.stderr).toContain("submitted"));
  write("open", "");
  expect((await finished).code).toBe(0);
  expect(rows(RESULTS)).toHaveLength(4);
});

it("says why a held job waits, and goes on once it is released", async () => {
  const { begin, rows } = workspace({ "p.lp": "a." });
  const { output, finished } = begin("batch", "p.lp", "--out=r.jsonl", "--executor=slurm", "--sbatch=--hold");
  const id = await eventually(() => /Slurm job (\d+) is PENDING \(JobHeld\w+\)/.exec(output.stderr)![1]);
  const job = spawnSync("scontrol", ["show", "job", id]).stdout.toString();
  expect(job).toContain("MinMemoryNode=4557M");
  spawnSync("scontrol", ["release", id]);
  expect((await finished).code).toBe(0);
  expect(rows()).toHaveLength(1);
});

it("lets a requeued task go on from the run that was cut short", async () => {
  const logging = `#!/bin/sh\necho "$1" >>started\nexec ${GATED} "$@"\n`;
  const { begin, read, write, rows } = workspace({ ...ONE_WAITS, logging });
  const { output, finished } = begin("compare", "in", "--solver=s=./logging", "--out=out", "--executor=slurm");
  await eventually(() => read("waiting"));
  const id = await eventually(() => /Slurm job (\d+)/.exec(output.stderr)![1]);
  expect(spawnSync("scontrol", ["requeue", id]).status).toBe(0);
  await eventually(() => expect(spawnSync("squeue", ["-hj", id, "-o%T"]).stdout.toString()).toBe("PENDING\n"));
  write("open", "");
  spawnSync("scontrol", ["update", `JobId=${id}`, "StartTime=now"]);
  expect((await finished).code).toBe(0);
  expect(read("started").match(/\d\.lp/g)).toEqual(["1.lp", "2.lp", "2.lp"]);
  expect(rows(RESULTS).map(({ status }) => status)).toEqual(Array(4).fill("satisfiable"));
});

it("refuses to submit to a cluster that squeue would not ask", async () => {
  const { finished } = start(GATED_COMPARISON, "", { SBATCH_CLUSTERS: "other" }, workspace(ONE_WAITS).folder);
  expect(await finished).toMatchObject({ code: 65, stderr: expect.stringContaining("SBATCH_CLUSTERS") });
});
