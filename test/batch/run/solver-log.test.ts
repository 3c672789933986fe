import fc from "fast-check";
import { expect, it } from "vitest";
import { SolverLog } from "../../../src/batch/run/outside/solver-log.js";

/** The clock counts the pieces. */
function read(...pieces: string[]) {
  let now = 0;
  const log = new SolverLog("/bin/solver", () => now);
  for (const piece of pieces) {
    now++;
    log.read(piece);
  }
  const { outcome, hasVerdict } = log.end(5, false);
  return { ...outcome, hasVerdict, version: log.version };
}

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
])("reads clasp's output %j", (output, outcome) => expect(read(output)).toMatchObject(outcome));

const SMODELS = "smodels version 2.34. Reading...done\n";
const FIGURES = "Duration: 0.0\nNumber of choice points: 3\nNumber of wrong choices: 2\n";
const model = (number: number, ...costs: number[]) =>
  `Answer: ${number}\nStable Model: b \n${costs.map((cost) => `{ a, not b } min = ${cost}\n`).join("")}`;

const LAYOUTS: [string, object][] = [
  [`${SMODELS}False\n${FIGURES}`, { status: "unsatisfiable", count: 0, version: "smodels 2.34" }],
  [`${SMODELS}${model(1)}True\n${FIGURES}`, { status: "satisfiable", count: null, statistics: { conflicts: 2 } }],
  [`${SMODELS}${model(1)}${model(2)}False\n`, { status: "satisfiable", count: 2 }],
  [`${SMODELS}${model(1, 3, 1)}${model(2, 2, 5)}False\n`, { status: "optimum", costs: [2, 5], count: null }],
  [`${SMODELS}${model(1, 3)}True\n`, { status: "unknown", costs: [3] }],
  [`${SMODELS}${model(1, 3, 4)}Answer: 2\nStable Model: \n{ a } min = 2\n{ b`, { hasVerdict: false, costs: [3, 4] }],
  ["c Version sc2021 abc\ns SATISFIABLE\nv 1 0\n", { status: "satisfiable", answers: 1, version: "solver sc2021" }],
  ["c UNSATISFIABLE\ns UNKNOWN\n", { status: "unknown", hasVerdict: true }],
  ["s UNSATISFIABLE\r\n", { status: "unsatisfiable" }],
  ["c 50%\rs SATISFIABLE\n", { status: "satisfiable" }],
  ["INDETERMINATE\n", { status: "unknown", hasVerdict: true }],
  ["o 7\no -2\ns OPTIMUM FOUND\nv x1\n", { status: "optimum", costs: [-2], lowerBound: [-2] }],
  ["o 7\ns SATISFIABLE\n", { status: "unknown", costs: [7], answers: 1 }],
  ["o 700\no 6", { hasVerdict: false, costs: [700] }],
  ["% Answer: 1\nANSWER\na.\nCOST 2@2 1@1\nOPTIMUM\n", { status: "optimum", costs: [2, 1] }],
  ["ANSWER\na.\n", { status: "satisfiable" }],
  ["INCONSISTENT\n", { status: "unsatisfiable" }],
  ["Answer: 1\no 3\nSATISFIABLE\n", { status: "satisfiable", costs: null }],
  ["Answer: 1\nOptimization: 4\nAnswer: 2\nOptimization: 3\n", { hasVerdict: false, costs: [3], answers: 2 }],
  ["Progression : [  2;inf] (Time: 0.1s)\nUNKNOWN\n", { status: "unknown", costs: null, bounds: [{ costs: [2] }] }],
  ["Optimization: 3 9\nProgression : 3 [ 1;9]\nSATISFIABLE\n", { costs: [3, 9], lowerBound: [3, 1] }],
  ["Solving...\nOptimization: 1\nSolving...\nOptimization: 5\nOPTIMUM FOUND\n", { improvements: [{ costs: [5] }] }],
  ["False\nINCONSISTENT\nSATISFIABLE\nModels : 1+\n", { status: "satisfiable", count: null }],
  ["hello\n", { hasVerdict: false }],
];

it.each(LAYOUTS)("reads %j", (output, outcome) => expect(read(output)).toMatchObject(outcome));

it("reads the same however the output is cut into pieces", () =>
  fc.assert(
    fc.property(fc.constantFrom(...LAYOUTS), fc.integer({ min: 1, max: 9 }), ([output, outcome], size) => {
      expect(read(...output.match(new RegExp(`[^]{1,${size}}`, "g"))!)).toMatchObject(outcome);
    }),
    { seed: 1 },
  ));

it.each([
  ["o 9\n", "c waiting\n", "o 4\n"],
  ["Answer: 1\na\nOptimization: 9\n", "Answer: 2\n", "b\nOptimization: 4\nOPTIMUM FOUND\nOptimization : 4\n"],
  ['"Costs": [\n  9\n]\n', '"Costs": [\n', "  4\n]\n"],
  [`${SMODELS}${model(1, 9)}`, "", model(2, 4)],
])("times each improvement as it comes: %j", (...pieces) =>
  expect(read(...pieces).improvements).toEqual([
    { seconds: 1, costs: [9] },
    { seconds: 3, costs: [4] },
  ]),
);
