import { spawnSync } from "node:child_process";
import { expect, it } from "vitest";
import { wasmodels } from "../../support/processes/backend-cli.js";
import { needProgram } from "../../support/processes/installed.js";

const translate = (program: string, ...args: string[]) => wasmodels(["translate", ...args], program);

/** By brute force over a small OPB file: each model's shown atoms, and its cost if there is an objective. */
function modelsOfOpb(text: string) {
  const variables = Number(/#variable= (\d+)/.exec(text)![1]);
  const offset = /^\* offset (.*)/m.exec(text)?.[1];
  const models: string[] = [];
  for (let bits = 0; bits < 2 ** variables; bits++) {
    const value = (variable: string) => (bits >> (Number(variable) - 1)) & 1;
    const sum = (terms = "") => [...terms.matchAll(/(\S+) x(\d+)/g)].reduce((s, [, w, x]) => s + +w * value(x), 0);
    if ([...text.matchAll(/^(.*) >= (.*) ;$/gm)].some(([, terms, bound]) => sum(terms) < +bound)) continue;
    const shown = [...text.matchAll(/^\* show (~?)x(\d+) (.*)/gm)].filter(([, not, x]) => value(x) === +!not);
    const cost = offset === undefined ? [] : [sum(/^min:.*/m.exec(text)?.[0]) + Number(offset)];
    models.push([...shown.map((match) => match[3]).sort(), ...cost].join(" "));
  }
  return models.sort();
}

it("writes a model for each answer set of a tight program", async () => {
  const program = "f. {a;b}. c :- not a. :- #sum { 2:a; 3:b; 1:c } >= 5.";
  const { stdout, stderr, code } = await translate(program, "--output=opb");
  expect({ stderr, code }).toEqual({ stderr: "", code: 0 });
  expect(modelsOfOpb(stdout)).toEqual(["a f", "b c f", "c f"]);
});

it("keeps the costs of one level", async () => {
  const { stdout, stderr } = await translate("f. {a;b}. #minimize { 3,x:not a; -2,y:b; 10,z:f }.", "--output=opb");
  expect(stderr).toBe("");
  expect(modelsOfOpb(stdout)).toEqual(["a b f 8", "a f 10", "b f 11", "f 13"]);
});

it("writes DIMACS that a SAT solver reads", async (context) => {
  needProgram(context, "cadical");
  const { stdout } = await translate("{ p(1..6) }. :- #sum { X*X : p(X) } != 42.");
  const reply = spawnSync("cadical", ["-q"], { input: stdout, encoding: "utf8" }).stdout.split(/\s+/);
  const shown = [...stdout.matchAll(/^c show (\S+) (.*)/gm)].filter(([, literal]) => reply.includes(literal));
  expect(shown.map((match) => match[2]).sort()).toEqual(["p(1)", "p(4)", "p(5)"]);
});

it.each([
  ["{s;t;x}. a :- s. b :- t. a :- b, x. b :- a, x.", "dimacs", /warning: the program is not tight/],
  ["{a}. #minimize { 1@3:a }.", "dimacs", /warning: the objective at priority 3 is left out/],
  ["{a;b}. #minimize { 1@1:a; 1@2:b }.", "opb", /warning: the objective at priorities 2, 1 is left out/],
])("warns of what the formula lacks for %s", async (program, format, warning) => {
  const { stdout, stderr, code } = await translate(program, `--output=${format}`);
  expect(stderr).toMatch(warning);
  expect(stdout).not.toContain("min:");
  expect(code).toBe(0);
});

it("names its formats in the help, and when given another", async () => {
  expect((await translate("", "--help")).stdout).toContain("dimacs|opb");
  expect(await translate("a.", "--output=smt")).toMatchObject({ code: 65, stderr: expect.stringContaining("opb") });
});

it.each([
  ["opb", /^\* #variable= \d+ #constraint= \d+ \* #equal= 0 intsize= \d+\n/],
  ["opb24", /^\* #variable= \d+ #constraint= \d+ #equal= 0 intsize= \d+\n/],
])("writes the header of %s", async (format, header) =>
  expect((await translate("{a;b}. :- a, b.", `--output=${format}`)).stdout).toMatch(header),
);
