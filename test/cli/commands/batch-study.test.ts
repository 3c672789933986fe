import { spawnSync } from "node:child_process";
import { describe, expect, it } from "vitest";
import { eventually, GATED, workspace } from "../../support/processes/batch-cli.js";
import { needProgram } from "../../support/processes/installed.js";

const RESULTS = "out/results.jsonl";
const script = (...lines: string[]) => ["#!/bin/sh", 'case "$*" in *--version) exit 1;; esac', ...lines, ""].join("\n");
const LATE_WEIGHTS = {
  "encoding.lp": "{ take(I) : item(I) }.\n:- 9 [ take(I) : item(I) ].\nmaximize { take(I) : item(I) }.\nhide item(X).",
  "other.lp": "{ take(I) : item(I) } 2.\nmaximize { take(I) : item(I) }.\nhide item(X).",
  "instance.lp": "item(1..3).\nweight take(1) = 4. weight take(2) = 4. weight take(3) = 4.",
};
/** An answer comes at once, and the proof that it is the best never. */
const PIGEONS = "{ in(P,1..19) } 1 :- P = 1..20. :- in(P,H), in(Q,H), P < Q. #maximize { 1,P : in(P,_) }.";
const needLinux = (context: { skip(note: string): void }) =>
  process.platform === "linux" || context.skip("needs /proc");

describe("--instance-first", () => {
  it("lets an instance give the weights", async () => {
    const { batch, rows } = workspace(LATE_WEIGHTS);
    await batch("instance.lp", "--with=encoding.lp", "--instance-first");
    expect(rows()).toMatchObject([{ costs: [1], files: ["instance.lp", "encoding.lp"], warnings: null }]);
  });

  it("holds for a comparison and its checks of equivalence", async () => {
    const { run, rows } = workspace(LATE_WEIGHTS);
    const args = ["instance.lp", "--encoding=encoding.lp", "--encoding=other.lp", "--instance-first", "--equiv"];
    const { code, stdout } = await run("compare", ...args, "--out=out", "--outf=2");
    expect(rows(RESULTS).map(({ costs }) => costs)).toEqual([[1], [1]]);
    expect([code, JSON.parse(stdout).equivalence]).toMatchObject([0, [{ verdict: "equivalent" }]]);
  });
});

it("shows one warning of each kind, with its remedy and the number of runs", async () => {
  const { batch } = workspace({ "1.lp": ":- x.", "2.lp": "\n:- x.\n:- y.", "3.lp": "a." });
  const { stdout } = await batch(".");
  expect(stdout).toMatch(/2 runs gave warnings:\n {2}2 runs like: 1.lp:1:4: warning: x\/0 .*\n.*\n.*#defined x\/0/);
  expect(stdout).toMatch(/\n {2}1 run: 2.lp:3:4: warning: y\/0 /);
});

describe("a file that is edited during a batch", () => {
  it("gives later rows the hash of the new contents, and the run that it overlapped none", async () => {
    const { begin, run, read, write, rows } = workspace({ "e.lp": "{a}.", "1.lp": "%wait", "2.lp": "b." });
    const args = ["compare", "1.lp", "2.lp", "--with=e.lp", `--solver=gated=${GATED}`, "-n0", "--out=out"];
    const counts = () => rows(RESULTS).map(({ instance, entry, count }) => `${instance} ${entry} ${count}`);
    const first = begin(...args);
    await eventually(() => read("waiting"));
    write("e.lp", "{a;c}.");
    write("open", "");
    expect(await first.finished).toMatchObject({ code: 1, stderr: expect.stringContaining("an input has changed") });
    expect(counts()).toEqual(["1.lp wasmodels 2", "2.lp wasmodels 4", "2.lp gated null"]);
    await run(...args);
    expect(counts().slice(3)).toEqual(["1.lp wasmodels 4", "1.lp gated null"]);
    write("e.lp", "{a}.");
    await run(...args);
    expect(counts().slice(5)).toEqual(["1.lp gated null", "2.lp wasmodels 2", "2.lp gated null"]);
  });

  it("is noticed even if the old bytes are back when the run ends", async () => {
    const editor = script('cp "$1" kept; echo b. >"$1"; sleep 0.05; cat kept >"$1"; echo SATISFIABLE');
    const { run, rows } = workspace({ "p.lp": "a.", editor });
    await run("compare", "p.lp", "--solver=editor=./editor", "--out=out");
    expect(rows(RESULTS).map(({ entry }) => entry)).toEqual(["wasmodels"]);
  });
});

it.for(["xz", "bzip2", "lzma"])(
  "reads instances that %s has packed, and hashes what they include",
  async (packer, context) => {
    needProgram(context, packer);
    const name = `in/p.lp.${packer.replace("ip", "")}`;
    const packed = spawnSync(packer, { input: '#include "../part.lp".' }).stdout;
    const reader = script('grep -q include "$2" && echo SATISFIABLE');
    const { run, rows, write } = workspace({ [name]: packed, "part.lp": "{a}.", reader });
    await run("compare", "in", "--solver=reader=./reader", "-n0", "--out=out");
    write("part.lp", "{a;b}.");
    await run("compare", "in", "--solver=reader=./reader", "-n0", "--out=out");
    expect(rows(RESULTS).map(({ status, count }) => count ?? status)).toEqual([2, "satisfiable", 4, "satisfiable"]);
  },
);

describe("optimisation", () => {
  it("ranks the entry with worse costs lower, though both time out", async () => {
    const solver = (...costs: number[]) => script(...costs.map((cost) => `echo o ${cost}; sleep 0.2`), "sleep 60");
    const { run, rows } = workspace({ "p.lp": PIGEONS, poor: solver(-2, -9), good: solver(-3, -19) });
    const entries = ["--config=own=--backend=minisat", "--solver=poor=./poor", "--solver=good=./good"];
    const { stdout } = await run("compare", "p.lp", ...entries, "--time-limit=2", "-j3", "--out=out", "--outf=2");
    expect(rows(RESULTS).map(({ status }) => status)).toEqual(Array(3).fill("timeout"));
    const outside = JSON.parse(stdout).standings.filter(({ entry }) => entry !== "own");
    expect(outside).toMatchObject([
      { entry: "good", score: 1 },
      { entry: "poor", score: expect.closeTo(20 / 30) },
    ]);
    expect(
      rows(RESULTS)
        .find(({ entry }) => entry === "poor")
        ?.improvements?.map(({ costs }) => costs),
    ).toEqual([[-2], [-9]]);
  });

  it("records each improvement and bound in order", async () => {
    const { batch, rows } = workspace({ "p.lp": "3 { p(1..9) }. #minimize { 10-X : p(X) }." });
    await batch("p.lp", "--answers");
    const [{ improvements, bounds, answerSets, seconds }] = rows();
    expect(improvements?.map(({ costs }) => costs)).toEqual(answerSets?.map(({ costs }) => costs));
    expect([bounds?.[0].costs, bounds?.at(-1)?.costs]).toEqual([[0], [6]]);
    const times = [seconds.ground!, ...improvements!.map((moment) => moment.seconds), seconds.total];
    expect(times).toEqual(times.toSorted((a, b) => a - b));
  });
});

describe("CPU time", () => {
  const SPIN = `"${process.execPath}" -e 'while (process.cpuUsage().user < 4e5);'`;

  it("counts an outside solver's children, and not its sleep", async (context) => {
    needLinux(context);
    const solvers = { parent: script(SPIN, "echo SATISFIABLE"), sleeper: script("sleep 1", "echo SATISFIABLE") };
    const { run, rows } = workspace({ "p.lp": "a.", ...solvers });
    const { stdout } = await run("compare", "p.lp", "--solver=a=./parent", "--solver=b=./sleeper", "--out=out");
    const [own, parent, sleeper] = rows(RESULTS).map(({ seconds }) => seconds.cpu!);
    expect([own > 0, parent > 0.35, sleeper < 0.2]).toEqual([true, true, true]);
    expect(stdout).toContain("wall time far exceeds CPU time");
  });

  it("is the limit under --clock=cpu", async (context) => {
    needLinux(context);
    const solvers = { spinner: script("(while :; do :; done) & wait"), sleeper: script("sleep 1", "echo SATISFIABLE") };
    const { run, rows } = workspace({ "p.lp": PIGEONS, ...solvers });
    const entries = ["--config=own=--backend=minisat", "--solver=a=./spinner", "--solver=b=./sleeper"];
    await run("compare", "p.lp", ...entries, "--clock=cpu", "--time-limit=0.7", "--out=out");
    expect(rows(RESULTS).map(({ status }) => status)).toEqual(["timeout", "timeout", "satisfiable"]);
    for (const { seconds } of rows(RESULTS).slice(0, 2)) expect(seconds.cpu).toBeLessThan(2);
  });
});

it("notices a new version on resuming, says that the report mixes them, and repeats the old rows if asked", async () => {
  const solver = '#!/bin/sh\ncase "$1" in --version) cat version;; *) echo SATISFIABLE;; esac\n';
  const { run, rows, write } = workspace({ "1.lp": "a.", "2.lp": "a.", solver, version: "tool version 1.0\n" });
  const compare = (...args: string[]) => run("compare", "1.lp", "--solver=s=./solver", "--out=out", ...args);
  const solvers = () => rows(RESULTS).flatMap(({ command, environment }) => (command ? environment?.solver : []));
  await compare();
  expect(rows(RESULTS)[0].environment).toMatchObject({
    ...{ solver: expect.stringMatching(/^wasmodels \d/), node: process.versions.node },
    ...{ processor: expect.stringMatching(/\w/), date: expect.stringMatching(/^\d{4}-.*Z$/) },
  });
  expect((await compare()).stderr).toBe("");
  write("version", "tool version 2.0\n");
  expect(await compare("2.lp")).toMatchObject({
    stderr: expect.stringContaining("keeping 1 row from another version or build than would run now (tool 1.0)"),
    stdout: expect.stringContaining("The runs of s mix versions"),
  });
  expect((await compare("2.lp", "--repeat=outdated")).stdout).not.toContain("mix");
  expect(solvers()).toEqual(["tool 2.0", "tool 2.0"]);
});

it("does a run again that was killed from outside, and one that failed by itself only if asked", async () => {
  const solver = script('echo "$1" >>started; [ -e mended ] && echo SATISFIABLE || kill -$(tail -c5 "$1") $$');
  const { run, rows, read, write } = workspace({ "1.lp": "%KILL\n", "2.lp": "%SEGV\n", solver });
  const compare = (...args: string[]) => run("compare", "1.lp", "2.lp", "--solver=s=./solver", "--out=out", ...args);
  const faults = () => rows(RESULTS).flatMap(({ command, fault }) => (command ? [fault] : []));
  expect([(await compare()).code, faults()]).toEqual([1, ["surroundings", "run"]]);
  write("mended", "");
  expect([(await compare()).code, faults()]).toEqual([0, [null, "run"]]);
  await compare("--repeat=crash,timeout");
  expect([faults(), read("started").match(/\d/g)?.join("")]).toEqual([[null, null], "1212"]);
});

it("gives each family its own encodings, which are no instances", async () => {
  const family = (name: string, count: number) => ({
    [`in/${name}/1.lp`]: "n(1).",
    [`in/${name}/choice.lp`]: `{ p(1..${count}) }.`,
    [`other/${name}.lp`]: `p(X) | q(X) :- X = 1..${count}.`,
  });
  const { run, rows } = workspace({ ...family("a", 1), ...family("b", 2) });
  const encodings = ["--encoding={folder}/choice.lp", "--encoding=other/{family}.lp"];
  const { stdout, code } = await run("compare", "in", ...encodings, "-n0", "--out=out");
  expect([code, rows(RESULTS).map(({ count }) => count)]).toEqual([0, [2, 2, 4, 4]]);
  expect(stdout).toMatch(/Family a, 1 instance:\nEntry .*\n(.*\n){4}Family b/);
  expect((await run("compare", "in", "other", ...encodings, "--out=out")).stderr).toContain(
    "cannot read other/choice.lp",
  );
});

describe("a sweep of options", () => {
  it("gives an entry for each value, in the configuration that has it", async () => {
    const { run, rows } = workspace({ "p.lp": "{a}." });
    const entries = ["--config=local=--backend=wsat --wsat-noise 0.1,0.5", "--config=core=--opt-mode=opt,3"];
    await run("compare", "p.lp", ...entries, "--out=out");
    expect(rows(RESULTS).map(({ entry, options }) => [entry, ...options.slice(0, -2)])).toEqual([
      ["local wsat-noise=0.1", "--backend=wsat", "--wsat-noise=0.1"],
      ["local wsat-noise=0.5", "--backend=wsat", "--wsat-noise=0.5"],
      ["core", "--opt-mode=opt,3"],
    ]);
  });

  it("combines in a batch, with seeds too", async () => {
    const { batch, rows } = workspace({ "p.lp": "{a;b}." });
    await batch("p.lp", "-n", "1..2", "--seed=4,5");
    expect(rows().map(({ entry, seed, answers }) => `${entry} ${seed} ${answers}`)).toEqual([
      ...["wasmodels models=1 4 1", "wasmodels models=2 4 2", "wasmodels models=1 5 1", "wasmodels models=2 5 2"],
    ]);
  });
});

describe("an outside solver without a wrapper", () => {
  const PROGRAMS = {
    "in/none.lp": "a :- not a.",
    "in/weights.lp": "{ a, b, c }. :- 6 [ a = 3, b = 4 ]. maximize [ a = 2, b = 3, c = -1 ].",
    "in/negative.lp": "1 { p(1..3) } 2. #minimize { X-5 : p(X) }.",
    "in/constant.lp": "a. {b}. #minimize { 4 : a }.",
  };

  it("finds our optima from each form of the program", async (context) => {
    needProgram(context, "clasp");
    const { run, rows } = workspace(PROGRAMS);
    const forms = ["clasp {options} < {smodels}", "clasp {models} {aspif}", "clasp {opb}"];
    const { code } = await run("compare", "in", ...forms.map((form, i) => `--solver=${i}=${form}`), "--out=out");
    const results = rows(RESULTS).map(({ instance, status, costs, size }) => ({ instance, status, costs, size }));
    expect(results).toEqual(results.map((_, i) => results[i - (i % 4)]));
    expect([code, results.map(({ status }) => status).sort()[0]]).toEqual([0, "optimum"]);
  });

  it("gets the ground program on standard input, with constants set and only the words that it asks for", async () => {
    const solver = script('echo "$*" >words; cat >given; echo False');
    const { run, read, rows } = workspace({ "p.lp": "p(n). compute 3 { }.", solver });
    await run(
      "compare",
      "p.lp",
      "--solver=s=./solver {models} -seed {seed} < {smodels}",
      "-cn=7",
      "--seed=5",
      "--out=out",
    );
    expect([read("words"), read("given")]).toEqual(["3 -seed 5\n", expect.stringMatching(/ p\(7\)\n[^]*\n3\n$/)]);
    const { total, ground, search } = rows(RESULTS)[1].seconds;
    expect([ground! > 0, ground! + search!]).toEqual([true, expect.closeTo(total, 3)]);
  });

  it.each([
    ["{c;d;e}. a :- b, e. b :- a, d. a :- c. b :- d, not e.", "not tight"],
    ["{a}. #minimize { 1 : a }.", "is left out"],
  ])("is not run on a formula that means less than %s", async (program, cause) => {
    const { run, rows } = workspace({ "p.lp": program, solver: script("echo s SATISFIABLE") });
    await run("compare", "p.lp", "--solver=s=./solver {dimacs}", "--out=out");
    expect(rows(RESULTS)[1]).toMatchObject({ status: "error", message: expect.stringContaining(cause) });
  });
});

it.each([
  [["--solver=s=cat {aspif}", "-n0"], "would not be given --models=0"],
  [["--solver=s=cat {files}", "-cn=1"], "would not be given --const=n=1"],
  [["--solver=s=cat {aspif} {opb}"], "in two forms"],
  [["--solver=s=cat < {aspif} -"], "no shell will read"],
  [["--solver=s=cat < {files}", "--with=p.lp"], "room for one file"],
  [["--config=a=--seed=1,2"], "the same for all entries"],
  [["--backend=core,minisat", "--backend=core"], "swept, and given again"],
  [["--backend=core,minisat", "--repeat=slow"], "no value for --repeat"],
])("compare refuses %j", async (args, cause) =>
  expect(await workspace({ "p.lp": "a." }).run("compare", "p.lp", "--out=out", ...args)).toMatchObject({
    code: 65,
    stderr: expect.stringContaining(cause),
  }),
);
