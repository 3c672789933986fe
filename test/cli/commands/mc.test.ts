import { spawnSync } from "node:child_process";
import { expect, it } from "vitest";
import { philosophers } from "../../../benchmarks/philosophers.js";
import { start, wasmodels } from "../../support/processes/backend-cli.js";
import { needPeer } from "../../support/processes/peers.js";

const OFFICE = "examples/nets/office.pnml";
const mc = (...args: string[]) => wasmodels(["mc", OFFICE, ...args], "");
const BOTH = ["--reach", '"ann_copies" & "bob_copies"'];
const pep = (body: string) => `PEP\nPTNet\nFORMAT_N\n${body.replaceAll(";", "\n")}\n`;

async function json(args: string[], net = "") {
  const { stdout, code } = await wasmodels(["mc", net ? "-" : OFFICE, "--outf=2", ...args], net);
  return { ...JSON.parse(stdout), code };
}

it.each([
  [
    ["--deadlock"],
    { code: 1, found: true, steps: [["ann_takes_printer", "bob_takes_scanner"]], loop: null, dead: true },
  ],
  [["--deadlock", "--bound=0"], { code: 0, found: false, bound: 0, steps: [], loop: null }],
  [["--reach=ann_copies"], { code: 0, found: true, bound: 2, markings: { 2: ["ann_copies", "bob_idle"] } }],
  [[...BOTH, "--bound=5"], { code: 1, found: false, bound: 5, interrupted: null }],
  [
    ["--ltl=F bob_waits", "--stats"],
    { code: 1, found: true, bound: 3, loop: 0, statistics: { Rules: expect.any(Number) } },
  ],
  [["--ltl=G (ann_copies -> !printer)", "--bound=5"], { code: 0, found: false }],
])("answers %j in JSON and by its exit code", async (args, report) => expect(await json(args)).toMatchObject(report));

it.each(["--backend=minisat", "--backend=cadical", "--threads=2"])("searches with %s", async (option) =>
  expect(await json(["--ltl=F bob_waits", option])).toMatchObject({ bound: 3, loop: 0 }),
);

it.each([6, 12])("finds the bounds of Heljanko and Niemelä 2003, Fig. 5, for %i philosophers", async (count) => {
  const net = philosophers(count);
  expect([net.match(/<place/g)!.length, net.match(/<transition/g)!.length]).toEqual([6 * count, 4 * count]);
  expect(await json(["--deadlock"], net)).toMatchObject({ found: true, bound: 1 });
  expect(await json(["--deadlock", "--firing=interleaving"], net)).toMatchObject({ found: true, bound: count });
});

it("says what it has ruled out when the time is up", async () =>
  expect(await mc(...BOTH, "--time-limit=2")).toMatchObject({
    code: 2,
    stdout: expect.stringMatching(/^No run to such a marking up to \d+ steps?\. Stopped by the time limit/),
  }));

it("gives no verdict when it is stopped while it reads", async () => {
  const { finished } = start(["mc", "-", "--deadlock", "--time-limit=0.001"], philosophers(6));
  expect(await finished).toMatchObject({ code: 2 });
});

it("shows the place and the run where a net is not 1-safe", async () => {
  const net = pep('PL;"a"M1;"b"M1;"full";TR;"s";"t";TP;1<3;2<3;PT;1>1;2>2');
  const { stdout, stderr, code } = await wasmodels(["mc", "-", "--deadlock"], net);
  expect([code, stdout]).toEqual([65, ""]);
  expect(stderr).toMatch(/^<stdin>:7:1: error: the net is not 1-safe: full has 2 tokens after 1 step\n/);
  expect(stderr).toMatch(/\n1 +s +a +full\n +t +b +full\n\nMarked at the end: full \(2 tokens\)\n$/);
});

it.each([[[]], [["--program", "--bound=1"]]])("refuses two tokens at the start with %j", async (args) =>
  expect(await wasmodels(["mc", "-", "--deadlock", ...args], pep('PL;"a"M2;TR;TP;PT'))).toMatchObject({
    code: 65,
    stderr: expect.stringContaining("a has 2 tokens at the start"),
  }),
);

const ODD_NAMES = `<pnml><net><place id="p&quot;). q"><name><text>A &amp; B</text></name>
  <initialMarking><text>1</text></initialMarking></place><transition id="t\\&quot;&#10;%"/>
  <arc source="p&quot;). q" target="t\\&quot;&#10;%"/><arc target="p&quot;). q" source="t\\&quot;&#10;%"/></net></pnml>`;
const withOddNames = async (...args: string[]) =>
  (await wasmodels(["mc", "-", '--ltl=F !"A & B"', ...args], ODD_NAMES)).stdout;

it("draws the loop, and keeps names as text", async () => {
  const lines = (await withOddNames("--dot")).split("\n");
  expect(lines[3]).toBe(String.raw`  0 [label="start\n\"p\\\"). q\" (A &amp; B)"];`);
  expect(lines.slice(4)).toEqual([expect.stringMatching(/^ {2}0 -> 0 \[label=.*penwidth=2\];$/), "}", ""]);
});

it("prints a program that clingo solves, with names as strings", async (context) => {
  const clingo = needPeer(context, "clingo 5.8");
  const input = await withOddNames("--program", "--bound=2");
  const { stdout, stderr } = spawnSync(clingo, ["-V0"], { input, encoding: "utf8" });
  expect(stderr).toBe("");
  expect(stdout).toContain(String.raw`fire("t\\\"\n%",1)`);
});

it.each([
  [[], "one question, not 0"],
  [["--ltl=printer", "--ltl=scanner"], "one question, not 2"],
  [["--reach", "printer", "scanner"], "single quotes"],
  [["--deadlock", "--program"], "needs a bound"],
  [["--deadlock", "--dot", "--outf=2"], "cannot go together"],
  [["--deadlock", "--program", "--bound=1", "--seed=1"], "--seed has no effect"],
  [["--deadlock", "--backend=wsat"], "'wsat' is no value"],
  [["--reach=printr"], "did you mean printer?"],
])("refuses %j", async (args, message) =>
  expect(await mc(...args)).toMatchObject({ code: 65, stdout: "", stderr: expect.stringContaining(message) }),
);
