import { spawnSync } from "node:child_process";
import { describe, expect, it } from "vitest";
import { MAIN, start, wasmodels } from "../../support/processes/backend-cli.js";
import { workspace } from "../../support/processes/batch-cli.js";
import { newPage } from "../../support/processes/browser.js";
import { needProgram } from "../../support/processes/installed.js";

const PROGRAM = "{ b }.\na :- b.\n:- not a.\n";

describe("check", () => {
  it("exits with 0, 1 or 65", async () => {
    const { run } = workspace({ "p.lp": PROGRAM });
    expect(await run("check", "p.lp", "--answer", "a b")).toMatchObject({ code: 0, stdout: "An answer set.\n" });
    expect(await run("check", "p.lp", "--answer", "a")).toMatchObject({
      code: 1,
      stdout: expect.stringContaining("a is unsupported: no rule for it applies\n  p.lp:2:1: a :- b."),
    });
    expect(await run("check", "p.lp", "--answer", "a(")).toMatchObject({
      code: 65,
      stderr: expect.stringMatching(/no ground atom/),
    });
  });

  it.each([[[]], [["-V0"]], [["--outf=2"]], [["--output-style=smodels"]]])(
    "reads a solver's output under %j",
    async (flags) => {
      const { run, write } = workspace({ "p.lp": `${PROGRAM} c("x y"). #minimize { 1 : a }.`, "none.lp": "a. :- a." });
      write("out", (await run("p.lp", ...flags)).stdout);
      expect(JSON.parse((await run("check", "p.lp", "--answer-file=out", "--outf=2")).stdout)).toEqual({
        Diagnostics: [],
        isAnswerSet: true,
        flaws: [],
        costs: [1],
      });
      write("out", (await run("none.lp", ...flags)).stdout);
      expect(await run("check", "p.lp", "--answer-file=out")).toMatchObject({
        code: 65,
        stderr: expect.stringMatching(/has no answer set/),
      });
    },
  );
});

describe("explain", () => {
  it("keeps a long chain readable", async () => {
    const { run } = workspace({ "p.lp": "p(0). p(X+1) :- p(X), X < 20000." });
    const { stdout, code } = await run("explain", "p.lp", "--atom=p(20000)");
    expect([code, stdout.match(/a rule derives it/g)!.length]).toEqual([0, 20000]);
    expect(stdout).not.toMatch(/^ {60}/m);
  });

  it("draws graphs in which a user's text stays text", async (context) => {
    const page = await newPage(context);
    const atom = 'q("</text><script>&\\"\\\\")';
    const { run, path, write } = workspace({ "p.lp": `p${atom.slice(1)}. q(X) :- p(X).` });
    write("g.svg", (await run("explain", "p.lp", "--atom", atom, "--output=svg")).stdout);
    await page.goto(`file://${encodeURI(path("g.svg"))}`);
    expect(await page.locator("text").first().textContent()).toBe(`${atom} is true: a rule derives it`);
    const { stdout } = await run("explain", "p.lp", "--atom", atom, "--output=dot");
    expect(stdout.replace(/"(?:[^"\\]|\\.)*"/g, "S")).toMatch(
      / {2}0 \[label=S, tooltip=S, fillcolor=S\];\n.*\n {2}0 -> 1;\n\}/,
    );
  });

  it("is suggested on a terminal when there is no answer set", async (context) => {
    needProgram(context, "script");
    const { folder, run } = workspace({ "p.lp": "a. :- a." });
    const env = { ...process.env, NODE: process.execPath, MAIN };
    expect(
      spawnSync("script", ["-qec", '"$NODE" "$MAIN" p.lp', "/dev/null"], { env, cwd: folder }).stdout.toString(),
    ).toContain("'wasmodels explain'");
    expect((await run("p.lp")).stderr).toBe("");
  });
});

describe("equiv", () => {
  const FILES = {
    "a.lp": "{ p(X) } :- d(X). #show p/1.",
    "b.lp": "p(X) :- d(X), not q(X). q(X) :- d(X), not p(X). :- p(3). #show p/1.",
    "two.lp": "d(1..2).",
    "three.lp": "d(1..3).",
  };

  it("gives a verdict and a counterexample", async () => {
    const { run } = workspace(FILES);
    expect(await run("equiv", "a.lp", "b.lp", "--with", "two.lp")).toMatchObject({
      code: 0,
      stdout: "Equivalent (visible).\n",
    });
    const { code, stdout } = await run("equiv", "a.lp", "b.lp", "--with", "three.lp");
    expect([code, stdout]).toEqual([
      1,
      expect.stringMatching(/a\.lp has this answer set, and b\.lp does not:\n.*p\(3\)/),
    ]);
    expect((await run("equiv", "a.lp", "b.lp", "--notion=modular", "--input=d/1")).stdout).toMatch(
      /added to both:\n {2}d\(3\)\.\n/,
    );
    expect((await run("equiv", "a.lp", "b.lp", "--input=d/1")).code).toBe(65);
  });

  it("gives no verdict at the time limit", async () => {
    const { run } = workspace({
      "a.lp": "{ g(1..60) }. p(X) :- g(X). #show p/1.",
      "b.lp": "{ h(1..60) }. p(X) :- h(X). #show p/1.",
    });
    expect(await run("equiv", "a.lp", "b.lp", "--time-limit=1")).toMatchObject({
      code: 2,
      stdout: "",
      stderr: expect.stringMatching(/no verdict/),
    });
  });

  it("runs on each instance of a comparison", async () => {
    const { run } = workspace(FILES);
    const compare = (...instances: string[]) =>
      run("compare", ...instances, "--encoding=a.lp", "--encoding=b.lp", "--equiv", "--out=out");
    expect(await compare("two.lp")).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/^Equivalent in 1 of 1 check/),
    });
    expect(await compare("two.lp", "three.lp")).toMatchObject({
      code: 1,
      stdout: expect.stringMatching(/^NOT EQUIVALENT in 1 of 2 checks\n.*three\.lp: a\.lp has/),
    });
  });
});

describe("an incremental program", () => {
  const WALK = `#include <incmode>.
at(0,0).
#program step(t).
{ go(t) }.
at(X+1,t) :- at(X,t-1), go(t).
#program check(t).
:- query(t), not at(2,t).
#show go/1.`;

  it("is checked at the step where it stops, or at --step", async () => {
    const { run } = workspace({ "p.lp": WALK });
    const codeOf = async (...args: string[]) => (await run("check", "p.lp", "--answer", ...args)).code;
    expect([await codeOf("go(1) go(2)"), await codeOf("go(1)"), await codeOf("go(1)", "--step=1")]).toEqual([0, 1, 1]);
  });

  it("is explained by its own rules", async () => {
    const { run } = workspace({ "p.lp": WALK });
    expect((await run("explain", "p.lp", "--atom", "at(2,2)")).stdout).toMatch(/p\.lp:5:1.*\n[^]*go\(1\)/);
    expect((await run("explain", "p.lp", "--step=1")).stdout).toMatch(/p\.lp:7:1/);
  });

  it.each([
    [WALK, ["--step=3", "-c", "imax=2"], /has no step 3/],
    [PROGRAM, ["--step=0"], /has no steps/],
  ])("needs a step that it has", async (text, args, stderr) =>
    expect(await workspace({ "p.lp": text }).run("explain", "p.lp", ...args)).toMatchObject({
      code: 65,
      stderr: expect.stringMatching(stderr),
    }),
  );
});

describe("abstract", () => {
  it.each(["0", "2"])("ends an endless list when its reader goes, with --outf=%s", async (format) => {
    const args = ["abstract", "0", "--omit", "a(1)", "--time-limit=20", `--outf=${format}`];
    const { child, finished, output } = start(args, "{ a(1..60) }.");
    child.stdout.once("data", () => child.stdout.destroy());
    expect(await finished).toMatchObject({ stderr: "" });
    expect(output.stdout).toMatch(/^(Omitted: a\(1\)\nAnswer 1|\{\n {2}"answers")/);
  });

  it("ends a long list with its verdict, and writes it as JSON", async () => {
    const run = (...args: string[]) => wasmodels(["abstract", "0", "--omit", "a(1)", ...args], "{ a(1..6) }.");
    expect((await run()).stdout).toMatch(/\nAnswer 32: concrete\n.*\nThe abstraction is faithful: it has 32 .*\n$/);
    const { stdout } = await run("--outf=2");
    expect(JSON.parse(stdout)).toMatchObject({ answers: { length: 32 }, faithful: true, omitted: ["a(1)"] });
    expect(stdout).toBe(`${JSON.stringify(JSON.parse(stdout), undefined, 2)}\n`);
  });

  it("warns of an omitted atom that no rule has", async () => {
    const { stderr } = await wasmodels(["abstract", "--omit", "q(1) q(7)"], "p(1..2). { q(X) } :- p(X).");
    expect(stderr.match(/warning: .*/g)).toEqual(["warning: no ground rule has q(7), so omitting it changes nothing"]);
  });
});

it("takes hidden and undefined atoms beside an answer", async () => {
  const trip = "1 { bus; taxi } 1. go :- bus. go :- taxi. #minimize { 2 : bus; 30 : taxi }. #show go/0.";
  expect((await wasmodels(["explain", "--atom=go", "--answer=go", "--hidden=taxi"], trip)).stdout).toContain(
    "taxi is true",
  );
  const partial = ["check", "--partial", "--answer=", "--undefined-atoms=p"];
  expect(await wasmodels(partial, "p :- not p.")).toMatchObject({ code: 0 });
  for (const format of ["-V0", "--outf=2"]) {
    const { run } = workspace({
      "p.lp": "p :- not p.",
      out: (await wasmodels(["--partial", format], "p :- not p.")).stdout,
    });
    expect(await run("check", "p.lp", "--partial", "--answer-file=out")).toMatchObject({ code: 0 });
  }
});
