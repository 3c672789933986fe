import { describe, expect, it } from "vitest";
import { readClaspOutput } from "../../../src/batch/run/clasp-output.js";
import { compare } from "../../../src/batch/compare/comparison.js";
import { findDisagreements } from "../../../src/batch/compare/disagreements.js";
import { verdicts } from "../../../src/batch/compare/tables.js";
import { row } from "../../support/processes/batch-cli.js";

describe("standings", () => {
  it("charge an unsolved run twice the limit, and give no win where all fail", () => {
    const times = { a: [1, 2, undefined], b: [3, undefined, undefined] };
    const rows = Object.entries(times).flatMap(([entry, each]) =>
      each.map((time, i) => row({ entry, instance: `${i}`, time, status: time ? "satisfiable" : "timeout" })),
    );
    expect(compare(rows.reverse(), 3).standings).toMatchObject([
      { entry: "a", solved: 2, wins: 2, par2: 3, medianSeconds: 2, spread: null },
      { entry: "b", solved: 1, wins: 0, par2: 5, medianSeconds: null },
    ]);
  });

  it("tell noise from a real difference", () => {
    const times = { a: [1, 2, 3], b: [2, 4, 3], c: [20, 21, 22] };
    const rows = Object.entries(times).flatMap(([entry, each]) => each.map((time, seed) => row({ entry, seed, time })));
    const comparison = compare(rows, 60);
    expect(comparison.standings.map(({ spread }) => spread)).toEqual([1, 1, 1]);
    expect(verdicts(comparison)).toEqual([
      "The difference between a and b is within noise.",
      "a beats c by a factor of 10.50 in PAR2, which is beyond noise.",
    ]);
  });
});

it.each([
  [{ status: "unsatisfiable" }, { status: "timeout", answers: 1 }, "satisfiability"],
  [{ status: "unsatisfiable" }, { status: "timeout" }, undefined],
  [{ status: "optimum", costs: [1, 5] }, { status: "optimum", costs: [1, 6] }, "optimum"],
  [{ status: "optimum", costs: [1, 5] }, { status: "timeout", costs: [0, 9] }, "optimum"],
  [{ status: "optimum", costs: [1, 5] }, { status: "timeout", costs: [2, 0] }, undefined],
  [{ status: "optimum", costs: [0, 5] }, { status: "optimum", costs: [5] }, undefined],
  [{ count: 4 }, { count: 5 }, "count"],
  [{ count: 4 }, { answers: 1 }, undefined],
  [{ count: 4 }, { count: 5, constants: { n: "2" } }, undefined],
] as object[][])("%j against %j is a disagreement on %s", (a, b, about) =>
  expect(findDisagreements([row(a), row({ ...b, entry: "b" })])[0]?.about).toBe(about),
);

it.each([
  ["SATISFIABLE\n\nModels       : 12\n", { status: "satisfiable", answers: 12, count: 12 }],
  ["SATISFIABLE\n\nModels       : 12+\n", { answers: 12, count: null }],
  ["SATISFIABLE\n", { answers: 1, count: null }],
  ["SATISFIABLE\nModels : 2\nConsequences : 3\n", { count: null }],
  [
    "Optimization: 9\nOPTIMUM FOUND\nModels : 2\nOptimization : -3 4\n",
    { status: "optimum", costs: [-3, 4], count: null },
  ],
  ["UNSATISFIABLE\nTime : 3.000s (Solving: 1.00s 1st", { count: 0, seconds: { total: 5, ground: 2, search: 1 } }],
  ['{"Result":"SATISFIABLE","Models":{"Number":4,"More":"yes"}}', { answers: 4, count: null }],
  ['{"Result": "OPTIMUM FOUND",\n"Models": {"Number": 4, "Costs": [\n1,\n2\n]}}', { costs: [1, 2] }],
])("reads clasp's output %j", (output, outcome) => expect(readClaspOutput(output, 5)).toMatchObject(outcome));
