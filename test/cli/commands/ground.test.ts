import { spawnSync } from "node:child_process";
import { expect, it } from "vitest";
import { wasmodels } from "../../support/processes/backend-cli.js";
import { needProgram } from "../../support/processes/installed.js";

const ground = (program: string, ...args: string[]) => wasmodels(["ground", ...args], program);

it("stands in for lparse", async () =>
  expect(await ground("a :- not b. b :- not a. hide b.", "-n", "0")).toEqual({
    stdout: "1 3 1 1 2\n1 2 1 1 3\n0\n3 a\n0\nB+\n0\nB-\n1\n0\n0\n",
    stderr: "",
    code: 0,
  }));

it.for(["smodels", "aspif"])("feeds clasp in %s", async (format, context) => {
  needProgram(context, "clasp");
  const { stdout } = await ground("2 { p(1..n) } 2. :~ p(X). [X] :~ . [4,x]", `--output=${format}`, "-c", "n=4");
  expect(JSON.parse(spawnSync("clasp", ["--outf=2"], { input: stdout }).stdout.toString()).Models.Costs).toEqual([7]);
});

it("writes JSON", async () =>
  expect(JSON.parse((await ground("{a}. b.", "--outf=2")).stdout)).toMatchObject({
    atoms: 1,
    rules: [{ choice: true, head: [1], body: [] }],
    outputs: [
      { text: "b", condition: [] },
      { text: "a", condition: [1] },
    ],
  }));

const EXPLOSIVE = "{p(1..2000)}.\n:- p(X), p(Y), p(Z), X*Y \\ 1009 = Z*Z \\ 1013.";

it("profiles a run that is cut short", async () => {
  const { stderr, code } = await ground(EXPLOSIVE, "--profile", "--time-limit=2");
  expect(code).toBe(1);
  expect(stderr).toMatch(/<stdin>:2:1: warning: stopped while grounding this rule/);
  expect(stderr).toMatch(/source rule\n +\d+ +0 +[\d.]+ {2}<stdin>:2:1: :- p\(X\)/);
});

it.each([
  [["--memory-limit=150"], {}, "{p(1..9000)}.\n:- p(X), p(Y).", /<stdin>:2:1: error: .* more than 150 MB/],
  [[], { NODE_OPTIONS: "--max-old-space-size=100" }, "1 {a;b} 1 :- c.\n".repeat(40_000), /more than Node's heap/],
])("names the lack of memory", async (args, env, program, message) =>
  expect(await wasmodels(["ground", "-Wnone", ...args], program, env)).toMatchObject({
    code: 33,
    stderr: expect.stringMatching(message),
  }),
);

it.each([
  [["--ouptut=text"], "", /unknown option --ouptut\n.*did you mean --output/],
  [["--only-facts"], "", /--only-facts \(printing only the domain\) is not supported/],
  [["-t", "--output=aspif"], "", /both aspif and text/],
  [["package.jsn"], "", /there is no file package.jsn\n.*did you mean package.json/],
  [[], "#include <incmode>.", /incremental program has no single ground form/],
])("refuses %j %j", async (args, program, message) =>
  expect(await ground(program, ...args)).toEqual({ stdout: "", stderr: expect.stringMatching(message), code: 65 }),
);
