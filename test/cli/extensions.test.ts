import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { wasmodels } from "../support/processes/backend-cli.js";

const ORDERED = "tea x coffee. :- tea.";
const ODD = "a. p(1) :- not p(1), a.";
const witnesses = async (args: string[], program: string) =>
  JSON.parse((await wasmodels([...args, "--outf=2"], program)).stdout).Call[0].Witnesses;

describe("ordered disjunction", () => {
  it("prints the preferred answers with their degrees", async () =>
    expect(await wasmodels(["--priorities", "--degrees", "-V0", "-q1", "0"], ORDERED)).toMatchObject({
      stdout: "coffee\nDegree 2: tea x coffee\nSATISFIABLE\n",
      code: 30,
    }));

  it("has the degrees in JSON", async () =>
    expect(await witnesses(["--inclusion-optimal", "--degrees"], ORDERED)).toMatchObject([
      { Value: ["coffee"], Degrees: [{ Rule: "tea x coffee", Degree: 2 }] },
    ]));

  it("configures the example", async () => {
    const example = readFileSync("examples/laptop.lp", "utf8");
    expect(await witnesses(["0"], example)).toHaveLength(3);
    expect(await witnesses(["--preference=cardinality", "0"], example)).toHaveLength(2);
  });
});

describe("partial models", () => {
  it("has the undefined atoms in JSON", async () =>
    expect(await witnesses(["--partial", "0"], ODD)).toMatchObject([{ Value: ["a"], Undefined: ["p(1)"] }]));

  it("writes the twins", async () =>
    expect((await wasmodels(["ground", "-t", "-r", "2"], "p(1) :- not p(1).")).stdout).toContain(
      "p(1) :- not p'(1).\np'(1) :- not p(1).\np'(1) :- p(1).\n",
    ));
});

it.each([
  [["ground", "--priorities"], ORDERED, "--preference is not supported with ground"],
  [["translate", "--priorities"], ORDERED, "--preference is not supported with translate"],
  [["--well-founded", "--partial"], ODD, "--partial is not supported with --well-founded"],
  [["--degrees"], "a.", "degrees belong to ordered disjunction"],
  [["--preference=pareto", "--cardinality-optimal"], "a.", "both the pareto and the cardinality preference"],
  [["--priorities"], "asp 1 0 0\n0\n", "--preference is not supported with <stdin>, which is ground already"],
])("refuses %j", async (args, program, message) =>
  expect(await wasmodels(args, program)).toMatchObject({ stdout: "", stderr: expect.stringContaining(message) }),
);
