import { spawnSync } from "node:child_process";
import { dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { MAIN, wasmodels } from "../support/processes/backend-cli.js";

const asClingo = (input: string, ...args: string[]) =>
  spawnSync(process.execPath, [join(dirname(MAIN), "clingo.cjs"), ...args], { input, encoding: "utf8" });

const listed = async (program: string, ...args: string[]) =>
  JSON.parse((await wasmodels(["--outf=2", ...args], program)).stdout).Diagnostics;

describe("wasmodels-clingo", { timeout: 60_000 }, () => {
  it.each([
    ["a :- b undefined.", /^<stdin>:1:8-17: error: syntax error, unexpected undefined\n[^]*parsing failed\n$/],
    ["a :- undefined(1).", /^<stdin>:1:6-18: info: atom does not occur in any rule head:\n {2}undefined\(1\)\n/],
    ["a(1/0).", /^\S+ info: operation undefined:\n/],
    ["p(X) :- not p(X).", /^\S+ error: unsafe variables in:\n[^]*grounding stopped because of errors\n$/],
    ['#include "undefined".', /^\S+ error: file could not be opened:\n {2}undefined\n[^]*parsing failed\n$/],
  ])("has clingo's words for %s", (program, words) => expect(asClingo(program).stderr).toMatch(words));

  it("names a missing file, whatever it is called", () =>
    expect(asClingo("", "undefined.lp").stderr).toMatch(
      /^<cmd>: error: file could not be opened:\n {2}undefined.lp\n/,
    ));
});

describe("a JSON report", { timeout: 60_000 }, () => {
  it("lists a warning with its code, start and end", async () =>
    expect(await listed("a.\nb :- missing(1).")).toEqual([
      {
        severity: "warning",
        code: "atom-undefined",
        message: expect.stringContaining("missing/1"),
        hint: expect.any(String),
        place: { file: "<stdin>", line: 2, column: 6, end: { line: 2, column: 16 } },
      },
    ]));

  it.each([
    ["a.", [], []],
    ["a :- b c.", ["--eq=0"], ["warning no-effect", "error syntax"]],
    ["a :- b.", ["-W", "error"], ["error atom-undefined"]],
    ["a :- b.", ["-W", "no-atom-undefined", "--eq=0", "-W", "no-no-effect"], []],
    ["a :- b.", ["--well-founded"], ["warning atom-undefined"]],
    ["{a}.", ["--heuristic=domain", "--enum-mode=domRec"], ["warning no-effect"]],
    ["p(1..40000000).", ["--memory-limit=100"], ["error out-of-memory"]],
    ["", [], ["warning empty-input"]],
    [" \n", ["-", "-W", "error"], ["error empty-input"]],
    ["", ["-W", "none"], []],
    ["% nothing", [], []],
  ])("of %j with %j lists %j", async (program, args, expected) =>
    expect((await listed(program, ...args)).map(({ severity, code }) => `${severity} ${code}`)).toEqual(expected),
  );
});

it.each([
  ["-seed 3", "write --seed"],
  ["-time-limit=3", "write --time-limit=3"],
  ["-nolookahead", "smodels's -nolookahead is not supported"],
  ["-restart", "smodels's -restart is not supported"],
  ["-simple", "smodels's -simple is not supported"],
  ["-backjump", "smodels's -backjump is not supported"],
  ["-internal", "wasmodels ground"],
  ["-w", "--well-founded"],
  ["-w p.sm", "--well-founded"],
])("tells a user of smodels what to do about %s", async (line, words) =>
  expect(await wasmodels(line.split(" "), "a.")).toMatchObject({ stderr: expect.stringContaining(words), code: 65 }),
);

it("still takes a value that is attached to a letter", async () =>
  expect((await wasmodels(["-const=1", "-V0"], "p(onst).")).stdout).toBe("p(1)\nSATISFIABLE\n"));
