/** A cluster's faults, with stand-ins for sbatch and squeue. The tests run the tasks themselves. */
import { execFile } from "node:child_process";
import { existsSync, readdirSync, renameSync } from "node:fs";
import { dirname } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { Submission } from "../../../src/batch/run/slurm/submission.js";
import { start } from "../../support/processes/backend-cli.js";
import { eventually, row, workspace } from "../../support/processes/batch-cli.js";

const SBATCH = `#!/bin/sh
echo "$*" >>submissions
if [ -e no-memory ] && [ "\${1#--mem=}" != "$1" ]; then echo "sbatch: error: Memory specification can not be satisfied" >&2; exit 1; fi
while [ $# -gt 3 ]; do shift; done
printf '%s\\n' "$@" >task
echo "sbatch: warning: the partition is down" >&2
echo "41\${SLURM_CLUSTERS:+;$SLURM_CLUSTERS}"
`;
const SQUEUE = `#!/bin/sh
echo "$SLURM_CLUSTERS $*" >>questions
[ -e outage ] && { echo "no controller" >&2; exit 1; }
[ -e "queue$SLURM_CLUSTERS" ] && exec cat "queue$SLURM_CLUSTERS"
echo "slurm_load_jobs error: Invalid job id specified" >&2; exit 1
`;
const SOLVER = '#!/bin/sh\necho "s version 1"; echo "$1" >>started; echo SATISFIABLE\n';
const BATCH = ["batch", "1.lp", "2.lp", "--out=r.jsonl", "--executor=slurm"];
const COMPARISON = ["compare", "1.lp", "2.lp", "--solver=s=./solver", "--out=out", "--executor=slurm"];

function cluster(files: Record<string, string> = {}) {
  const programs = { "bin/sbatch": SBATCH, "bin/squeue": SQUEUE, solver: SOLVER, "1.lp": "a.", "2.lp": "b." };
  const space = workspace({ ...programs, queue: "41|RUNNING|None\n", ...files });
  const begin = (args: string[], env = {}) => {
    const run = start(args, "", { PATH: `${space.path("bin")}:${process.env.PATH}`, ...env }, space.folder);
    onTestFinished(() => void run.child.kill());
    return { ...run, says: (text: string) => eventually(() => expect(run.output.stderr).toContain(text)) };
  };
  const task = () => space.read("task").trimEnd().split("\n");
  const runTask = () => {
    const [node, ...args] = task();
    return new Promise((done) => execFile(node, args, { env: { ...process.env, SLURM_ARRAY_TASK_ID: "0" } }, done));
  };
  const submitted = async (args: string[], env = {}) => {
    const run = begin(args, env);
    await run.says("submitted");
    return run;
  };
  return { ...space, begin, submitted, runTask, submission: () => task()[2] };
}

it.each([
  [["-j2", "--memory-limit=1000"], {}, ["--mem=2484M"]],
  [["--sbatch=--mem-per-cpu=1G"], {}, ["--mem-per-cpu=1G"]],
  [[], { SBATCH_MEM_PER_NODE: "1G" }, null],
  [["--memory-limit=0"], {}, null],
])("with %j and %j asks for the memory %j", async (args, env, asked) => {
  const { submitted, read } = cluster();
  await submitted([...BATCH, ...args], env);
  expect(read("submissions").match(/--mem\S+/g)).toEqual(asked);
});

it("asks for no memory on a cluster that accounts for none, and says so", async () => {
  const { submitted, read } = cluster({ "no-memory": "" });
  expect((await submitted(BATCH)).output.stderr).toContain("so no memory is asked for");
  expect(read("submissions").split("\n")[1]).not.toContain("--mem");
});

it("does a run again whose solver was missing on the node, and ranks nothing by it", async () => {
  const { submitted, runTask, path, rows, read } = cluster();
  const first = await submitted(COMPARISON);
  renameSync(path("solver"), path("away"));
  await runTask();
  expect(await first.finished).toMatchObject({ code: 1, stderr: expect.stringContaining("2 runs of 4 not done") });
  expect(existsSync(path("out/report.html"))).toBe(false);
  renameSync(path("away"), path("solver"));
  const second = await submitted(COMPARISON);
  await runTask();
  expect(await second.finished).toMatchObject({ code: 0, stderr: expect.stringContaining("2 runs in 1 task") });
  expect(rows("out/results.jsonl").map(({ status }) => status)).toEqual(Array(4).fill("satisfiable"));
  expect(read("started")).toBe("./1.lp\n./2.lp\n");
});

it("repeats no finished run when a task starts again", async () => {
  const { submitted, runTask, read } = cluster();
  (await submitted(COMPARISON)).child.kill("SIGKILL");
  await runTask();
  await runTask();
  expect(read("started")).toBe("./1.lp\n./2.lp\n");
});

it("shows sbatch's warnings and why the job waits, asks for that job alone, and does not wait for COMPLETING", async () => {
  const { submitted, runTask, read, write, path } = cluster({ queue: "41|PENDING|PartitionDown\n" });
  const run = await submitted(BATCH);
  await run.says("the partition is down");
  await run.says("Slurm job 41 is PENDING (PartitionDown)");
  expect(read("questions")).toMatch(/^.* --jobs=41\n$/);
  write("queue", "41|COMPLETING|None\n");
  await runTask();
  expect(await run.finished).toMatchObject({ code: 0, stdout: expect.stringContaining("2 satisfiable") });
  expect(existsSync(path("r.jsonl.slurm"))).toBe(false);
});

it("finds a job on the cluster that it went to, whatever SLURM_CLUSTERS says by then", async () => {
  const { submitted, begin, runTask, read, path } = cluster({
    queue: "",
    queuefar: "CLUSTER: far\n41|PENDING|Priority\n",
  });
  const first = await submitted(BATCH, { SLURM_CLUSTERS: "far" });
  first.child.kill();
  await first.finished;
  const second = begin(BATCH);
  await second.says("PENDING (Priority)");
  await runTask();
  expect((await second.finished).code).toBe(0);
  expect([read("submissions").split("\n").length, existsSync(path("r.jsonl.slurm"))]).toEqual([2, false]);
});

it("gathers past a file of zero bytes, and while squeue fails", async () => {
  const { submitted, runTask, write, submission, folder, rows } = cluster({ outage: "" });
  const run = await submitted(BATCH);
  write(`${submission().slice(folder.length)}/task-0-crashed.jsonl`, "\0".repeat(500));
  await run.says("no controller; trying again");
  await runTask();
  expect([(await run.finished).code, rows().length]).toEqual([0, 2]);
});

it("repeats rows by status, though the folder of an earlier job still has them", async () => {
  const { submitted, runTask, rows, submission, write, read, folder } = cluster({ "1.lp": "broken" });
  const first = await submitted(BATCH);
  await runTask();
  await first.finished;
  write(`${submission().slice(folder.length)}/task-0-old.jsonl`, read("r.jsonl"));
  write("queue", "");
  const [before] = rows();
  const second = await submitted([...BATCH, "--repeat=error"]);
  expect(second.output.stderr).toContain("1 run in 1 task");
  expect([rows()[0], readdirSync(dirname(submission())).length]).toEqual([before, 1]);
});

describe("a task's rows", () => {
  const [first, second] = ["1", "2"].map((instance) => `${JSON.stringify(row({ instance }))}\n`);
  const names = (submission: Submission) => submission.newRows().map(({ instance }) => instance);

  it("are read as they come, a whole line at a time", () => {
    const { folder, write } = workspace({ "task-0-a.jsonl": first + second.slice(0, 50) });
    const submission = new Submission(folder);
    expect(names(submission)).toEqual(["1"]);
    write("task-0-a.jsonl", first + second);
    expect([names(submission), names(submission)]).toEqual([["2"], []]);
  });

  it("are read when they fill a hole, though the file's size has not changed", () => {
    const { folder, write } = workspace({ "task-0-a.jsonl": "\0".repeat(first.length) + second });
    const submission = new Submission(folder);
    expect(names(submission)).toEqual(["2"]);
    write("task-0-a.jsonl", first + second);
    expect(names(submission)).toContain("1");
  });
});
