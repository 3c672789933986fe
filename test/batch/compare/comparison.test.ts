import { describe, expect, it } from "vitest";
import { compare as study } from "../../../src/batch/compare/comparison.js";
import { findDisagreements } from "../../../src/batch/compare/disagreements.js";
import { familiesTable, standingsTable } from "../../../src/batch/compare/tables.js";
import { verdicts } from "../../../src/batch/compare/verdicts.js";
import type { Row } from "../../../src/batch/results/results.js";
import { row } from "../../support/processes/batch-cli.js";

const compare = (rows: Row[], limit = 10) => study(rows, limit)!.comparison;
/** An entry's times on each instance; 0 is a timeout. */
const timed = (times: Record<string, number[]>, name = (i: number) => `${i}`) =>
  Object.entries(times).flatMap(([entry, each]) =>
    each.map((time, i) => row({ entry, instance: name(i), time, status: time ? "satisfiable" : "timeout" })),
  );
const ENVIRONMENT = { solver: "s 1", build: "0", node: "20", processor: "P", system: "linux", date: "2000-01-01" };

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
    expect(verdicts(comparison).slice(1)).toEqual([
      "The difference between a and b is within noise.",
      "a beats c by a factor of 10.50 in PAR2, which is beyond noise.",
    ]);
  });

  it("have the virtual best, and what each entry alone solves", () =>
    expect(compare(timed({ a: [1, 0, 5, 0], b: [2, 3, 4, 0] }))).toMatchObject({
      virtualBest: { solved: 3, runs: 4, par2: (1 + 3 + 4 + 20) / 4 },
      standings: [
        { entry: "b", uniquelySolved: ["1"] },
        { entry: "a", uniquelySolved: [] },
      ],
    }));

  it("are given for each folder, by the part of its path that differs", () => {
    const comparison = compare(timed({ a: [1, 1, 0], b: [2, 2, 2] }, (i) => `/all/${i < 2 ? "x" : "y/z"}/${i}`));
    const { body, foot } = familiesTable(comparison, "solved");
    expect([...body, foot!].map((cells) => cells.map(({ text }) => text).join(" "))).toEqual([
      "x 2 2/0 2/2",
      "y/z 1 1/1 0/0",
      "all 3 3/1 2/2",
    ]);
  });

  it("keep apart the rules that different grounders count", () => {
    const commands = { own: null, fed: ["clasp", "{aspif}"], other: ["clingo"] };
    const rows = Object.entries(commands).map(([entry, command], i) =>
      row({ entry, command, time: i, size: { atoms: 1, rules: 7 + i } }),
    );
    const { head, body } = standingsTable(compare(rows));
    const column = (title: string) => body.map((cells) => cells[head.indexOf(title)].text);
    expect([column("Rules (wasmodels)"), column("Rules (clingo)")]).toEqual([
      ["7", "8", "-"],
      ["-", "-", "9"],
    ]);
  });

  it("measure CPU time if that was the limit", () => {
    const seconds = (total: number, cpu: number) => ({ total, cpu, ground: null, translate: null, search: null });
    const rows = [row({ seconds: seconds(1, 3) }), row({ entry: "b", seconds: seconds(9, 2) })];
    const { standings } = compare(rows.map((each) => ({ ...each, options: ["--clock=cpu"] })));
    expect(standings.map(({ entry, par2 }) => `${entry} ${par2}`)).toEqual(["b 2", "a 3"]);
  });

  it("leave out an instance on which the surroundings failed, for every entry", () => {
    const rows = timed({ a: [1, 1], b: [2, 2] });
    Object.assign(rows[0], { status: "crash", fault: "surroundings" });
    expect(compare(rows)).toMatchObject({
      cases: 1,
      standings: [{ entry: "a", par2: 1 }, { par2: 2 }],
      cautions: expect.arrayContaining([expect.stringContaining("leave out 1 instance: 0")]),
    });
  });

  it("rank by costs when all time out, and by time between equal costs", () => {
    const found = (entry: string, cost: number, seconds: number) =>
      row({ entry, status: "timeout", costs: [cost], improvements: [{ seconds, costs: [cost] }] });
    const proved = { ...found("proved", 9, 1), status: "optimum" as const };
    const rows = [row({ entry: "none", status: "timeout" }), found("worse", 19, 2), found("better", 9, 4), proved];
    expect(compare(rows).standings).toMatchObject([
      { entry: "proved", score: 1, primalIntegral: 1 },
      { entry: "better", score: 1, primalIntegral: 4 },
      { entry: "worse", score: 0.5, primalIntegral: 2 + (8 * 10) / 19 },
      { entry: "none", score: 0, primalIntegral: 10 },
    ]);
  });
});

describe("pairs of entries", () => {
  const fast = [1, 2, 3, 4, 5, 6, 7, 8, 0];

  it("drop the instances on which both time out, and correct for three tests", () => {
    const comparison = compare(
      timed({ a: fast, b: fast.map((time) => 1.2 * time), c: fast.map((time) => 1.1 * time) }),
    );
    expect(comparison.pairs.map(({ entries }) => entries.join())).toEqual(["a,c", "a,b", "c,b"]);
    expect(comparison.pairs[1]).toMatchObject({
      ratio: expect.closeTo((1.2 * 36 + 20) / 56),
      time: { better: 8, worse: 0, p: 2 / 256, adjustedP: 6 / 256, favours: "a" },
    });
    expect(verdicts(comparison)).toContain("Across the instances, a is faster than c and b (p at most 0.023).");
  });

  it("may favour the entry with the worse PAR2", () => {
    const many = Array.from({ length: 20 }, (_, i) => 1 + i / 10);
    const [pair] = compare(timed({ steady: [...many, 1], quick: [...many.map((time) => time - 0.1), 0] })).pairs;
    expect(pair).toMatchObject({ entries: ["steady", "quick"], time: { favours: "quick" } });
  });

  it("say how many instances a verdict would need", () =>
    expect(verdicts(compare(timed({ a: [1, 1, 1, 1, 1], b: [9, 9, 9, 9, 9] })))[0]).toContain("at least 6"));
});

it.each([
  [{ environment: { ...ENVIRONMENT, solver: "s 2" } }, "mix versions: s 1 (build 0) and s 2"],
  [{ environment: { ...ENVIRONMENT, build: "1" } }, "mix versions"],
  [{ environment: { ...ENVIRONMENT, processor: "Q" } }, "mix machines"],
  [{ environment: { ...ENVIRONMENT, node: "22" } }, "versions of Node: 20 and 22"],
  [{ environment: undefined }, "neither version nor machine"],
  [{ seconds: { total: 4, cpu: 2, ground: null, translate: null, search: null } }, "the machine was busy"],
  [{ environment: { ...ENVIRONMENT, solver: "s" }, entry: "a" }, undefined],
  [{}, undefined],
])("a run with %j draws the caution %s", (fields, caution) => {
  const rows = [row({ environment: ENVIRONMENT }), row({ entry: "b", environment: ENVIRONMENT, ...fields })];
  expect(compare(rows).cautions).toEqual(caution ? [expect.stringContaining(caution)] : []);
});

it.each([
  [{ statistics: { choices: 5 } }, { statistics: { choices: 5 } }, true],
  [{ statistics: { choices: 5 } }, { statistics: { choices: 6 } }, false],
  [{ answersDigest: "x" }, { answersDigest: "x" }, true],
  [{ answersDigest: "x" }, { answersDigest: "y" }, false],
  [{}, {}, false],
])("seeds with %j and %j search alike: %s", (first, second, isAlike) => {
  const others = [1, 2].map((seed) => row({ entry: "b", seed, statistics: { choices: seed } }));
  const comparison = compare([row({ seed: 1, ...first }), row({ seed: 2, ...second }), ...others]);
  expect(verdicts(comparison).some((sentence) => sentence.startsWith("The seeds of a all search alike"))).toBe(isAlike);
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
