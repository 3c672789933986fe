import { spawnSync } from "node:child_process";
import { describe, expect, it } from "vitest";
import { MAIN } from "../../support/processes/backend-cli.js";
import {
  AWKWARD_NAMES,
  ENDLESS_GROUNDING,
  eventually,
  isRunning,
  SLOW_GROUNDING,
  workspace,
} from "../../support/processes/batch-cli.js";
import { needProgram } from "../../support/processes/installed.js";

const ENDLESS_ENUMERATION = "{ p(1..80) }.";
const numbered = (count: number) => Array.from({ length: count }, (_, i) => `in/${i + 1}.lp`);
const simple = (names: string[]) => Object.fromEntries(names.map((name) => [name, "{a;b}."]));
const byInstance = <T extends { instance: string }>(rows: T[]) =>
  Object.fromEntries(rows.map((row) => [row.instance, row]));

it.each([
  ["--partial", "p :- not p.", { atoms: [], undefined: ["p"] }],
  ["--degrees", "#option --priorities\na x b. :- a.", { atoms: ["b"], degrees: [{ rule: "a x b", degree: 2 }] }],
])("records what %s adds to an answer", async (option, text, answer) => {
  const { batch, rows } = workspace({ "1.lp": text });
  await batch("1.lp", option, "--answers");
  expect(rows()).toMatchObject([{ version: 1, status: "satisfiable", answerSets: [answer] }]);
});

it("records what each run has found", async () => {
  const { batch, rows } = workspace({
    "with.lp": "{a;b}.",
    "1.lp": ":- a, b.",
    "2.lp": "#maximize { 3:a }.",
    "3.lp": ":- not z.",
  });
  const { stdout, code } = await batch("1.lp", "2.lp", "3.lp", "--with=with.lp", "-n0", "--answers", "-j2");
  const found = byInstance(rows());
  expect(found).toMatchObject({
    "1.lp": {
      version: 1,
      status: "satisfiable",
      count: 3,
      costs: null,
      size: { atoms: 2 },
      files: ["with.lp", "1.lp"],
    },
    "2.lp": { status: "optimum", count: null, costs: [-3], lowerBound: [-3], warnings: null },
    "3.lp": { status: "unsatisfiable", answers: 0, warnings: expect.stringContaining("3.lp:1:") },
  });
  expect(found["1.lp"].answerSets?.map(({ atoms }) => atoms.join()).sort()).toEqual(["", "a", "b"]);
  expect(found["1.lp"].statistics).toHaveProperty("conflicts");
  expect(found["1.lp"].peakMegabytes).toBeGreaterThan(10);
  expect(stdout).toMatch(/^3 runs in r.jsonl\n +1 satisfiable\n +1 unsatisfiable\n +1 optimum\n1 run gave warnings/);
  expect(code).toBe(0);
});

it("sweeps constants", async () => {
  const { batch, rows } = workspace({ "p.lp": "{ p(1..n) }." });
  await batch("p.lp", "-c", "n=1..3,5", "-n0");
  expect(rows().map(({ constants, count }) => `${constants.n}:${count}`)).toEqual(["1:2", "2:4", "3:8", "5:32"]);
});

it("lets a broken, missing or memory-hungry program cost only its own row", async () => {
  const { batch, rows } = workspace({ "broken.lp": "a :- b", "hungry.lp": ENDLESS_GROUNDING, "good.lp": "a." });
  const { stdout, code } = await batch("broken.lp", "missing.lp", "hungry.lp", "good.lp", "--memory-limit=150");
  expect(rows().map(({ status }) => status)).toEqual(["error", "error", "memout", "satisfiable"]);
  expect(stdout).toMatch(/Failed:\n {2}broken.lp: broken.lp:1:\d+: error.*\n {2}missing.lp: .*there is no file/);
  expect(code).toBe(0);
});

it("ends endless grounding and endless search at the time limit, and goes on", async () => {
  const { batch, rows } = workspace({ "1.lp": SLOW_GROUNDING, "2.lp": ENDLESS_ENUMERATION, "3.lp": "a." });
  await batch(".", "-n0", "--time-limit=3", "--memory-limit=0", "-j2");
  expect(byInstance(rows())).toMatchObject({
    "1.lp": { status: "timeout", answers: 0 },
    "2.lp": { status: "timeout", count: null },
    "3.lp": { status: "satisfiable" },
  });
});

it("ends an engine that has no checkpoints at the time limit", async () => {
  const { batch, rows } = workspace({
    "p.lp": "{ in(P,1..19) } 1 :- P = 1..20. :- in(P,H), in(Q,H), P < Q. #maximize { 1,P : in(P,_) }.",
  });
  await batch("p.lp", "--backend=minisat", "--opt-strategy=bb", "--time-limit=2");
  expect(rows()).toMatchObject([{ status: "timeout" }]);
});

it("takes awkward names as names", async () => {
  const { batch, rows, read } = workspace(simple(AWKWARD_NAMES));
  await batch("--csv=t.csv", "--", ...AWKWARD_NAMES);
  expect(rows().map(({ instance, status }) => [instance, status])).toEqual(
    AWKWARD_NAMES.map((name) => [name, "satisfiable"]),
  );
  expect(read("t.csv")).toMatch(/\r\n'=1\+1.lp,.*\r\n'-n.lp,/);
});

describe("resuming", () => {
  it.for(["SIGKILL", "SIGINT"] as const)(
    "after %s loses and repeats no row, and leaves no worker",
    async (signal, context) => {
      needProgram(context, "ps");
      const { begin, batch, rows, write, read } = workspace({ ...simple(numbered(6)), "in/4.lp": ENDLESS_ENUMERATION });
      const run = begin("batch", "--out=r.jsonl", "in", "-n0");
      await eventually(() => expect(rows()).toHaveLength(3));
      const before = read("r.jsonl");
      expect(await batch("in")).toMatchObject({ code: 65, stderr: expect.stringContaining("is writing r.jsonl") });
      const family = spawnSync("ps", ["-A", "-o", "pid=,ppid="]).stdout.toString();
      const workers = [...family.matchAll(new RegExp(`(\\d+) +${run.child.pid}$`, "gm"))].map(([, id]) => id);
      expect(workers).toHaveLength(1);
      run.child.kill(signal);
      expect((await run.finished).code).toBe(signal === "SIGINT" ? 1 : null);
      await eventually(() => expect(workers.filter(isRunning)).toEqual([]));

      write("in/4.lp", "a.");
      write("r.jsonl", `${read("r.jsonl")}${before.slice(0, 30)}`);
      expect((await batch("in", "-n0")).stdout).toContain("6 runs in r.jsonl, 3 of them from before");
      expect(read("r.jsonl").startsWith(before)).toBe(true);
      expect(rows().map(({ instance }) => instance)).toEqual(numbered(6));
    },
  );

  it("after the file could not grow completes it", async () => {
    const { folder, batch, rows } = workspace(simple(numbered(12)));
    const command = [process.execPath, MAIN, "batch", "--out=r.jsonl", "in"];
    const cut = spawnSync("bash", ["-c", 'ulimit -f 2; exec "$@"', "bash", ...command], {
      cwd: folder,
      encoding: "utf8",
    });
    expect(cut.stderr).toMatch(/cannot write r.jsonl: .*\n.*same command/);
    expect(rows().length).toBeLessThan(12);
    expect((await batch("in")).code).toBe(0);
    expect(rows().map(({ instance }) => instance)).toEqual(numbered(12));
  });

  it("repeats a run only when its input, an included file or an option has changed", async () => {
    const { batch, rows, write, read } = workspace({
      "a.lp": '#include "part.lp".',
      "part.lp": "{a}.",
      "b.lp": "{b}.",
    });
    const countsAfter = async (...args: string[]) => (
      await batch("--csv=t.csv", ...args),
      rows().map(({ count }) => count)
    );
    expect(await countsAfter("a.lp", "b.lp", "-n0", "--backend=core")).toEqual([2, 2]);
    expect(await countsAfter("--backend", "core", "b.lp", "./a.lp", "--models=0", "-j2")).toEqual([2, 2]);
    write("part.lp", "{a;b}.");
    expect(await countsAfter("a.lp", "b.lp", "-n0", "--backend=core")).toEqual([2, 2, 4]);
    write("b.lp", "b.");
    expect(await countsAfter("a.lp", "b.lp", "-n0", "--backend=core")).toEqual([2, 2, 4, 1]);
    expect(await countsAfter("b.lp", "-n0")).toEqual([2, 2, 4, 1, 1]);
    expect(read("t.csv").trimEnd().split("\r\n")).toHaveLength(2);
  });
});

it("splits the work into shards whose results merge", async () => {
  const { run, batch, rows } = workspace(simple(numbered(5)));
  for (const shard of [1, 2]) await run("batch", "in", `--shard=${shard}/2`, `--out=${shard}.jsonl`);
  expect([rows("1.jsonl").length, rows("2.jsonl").length]).toEqual([3, 2]);
  expect((await batch("--merge", "1.jsonl", "2.jsonl", "1.jsonl")).code).toBe(0);
  expect(rows()).toHaveLength(5);
  expect(JSON.parse((await batch("in", "--outf=2")).stdout)).toMatchObject({
    runs: 5,
    resumed: 5,
    statuses: { satisfiable: 5 },
  });
});

it("draws a progress bar on a terminal", async (context) => {
  needProgram(context, "script");
  const { folder } = workspace({ "p.lp": ENDLESS_ENUMERATION });
  const command = '"$NODE" "$MAIN" batch p.lp -n0 --time-limit=1 --out=r.jsonl';
  const env = { ...process.env, NODE: process.execPath, MAIN };
  expect(spawnSync("script", ["-qc", command, "log"], { cwd: folder, env }).stdout.toString()).toMatch(
    /\[-+\] 0\/1 runs/,
  );
});

it.each([
  ["p.lp --out=p.lp", "p.lp exists and is not a results file"],
  ["p.lp --csv=p.lp", "p.lp exists and is not a CSV table"],
  ["p.lp --csv=r.jsonl", "its own file"],
  ["p.lp --with=q.lp", "cannot read q.lp"],
  ["p.lp --instance-first", "is the only file"],
  ["p.lp 0", "write -n 0"],
  ["p.lp --shard=3/2", "I from 1 to N"],
  ["p.lp --wsat-noise=0.2", "add --backend=wsat"],
  ["p.lp --sbatch=-pmain", "add --executor=slurm"],
  ["p.lp --executor=slurm --sbatch=--array=1", "cannot be passed on"],
  ["--merge p.lp", "not a results file"],
  ["--merge p.lp -j2", "no effect with --merge"],
  ["-j2", "there are no instances"],
])("refuses %s, and changes nothing", async (args, cause) => {
  const { batch, read, rows } = workspace({ "p.lp": "a." });
  expect(await batch(...args.split(" "))).toMatchObject({ code: 65, stderr: expect.stringContaining(cause) });
  expect([read("p.lp"), rows()]).toEqual(["a.", []]);
});
