import { relative } from "node:path";
import { describe, expect, it } from "vitest";
import { csvText } from "../../src/batch/results/csv.js";
import { findInstances } from "../../src/batch/instances.js";
import { sweep } from "../../src/batch/sweep.js";
import { row, workspace } from "../support/processes/batch-cli.js";

describe("a sweep", () => {
  it.each([
    ["n=8,10, 12", ["8", "10", "12"]],
    ["n=-1..1,7,1", ["-1", "0", "1", "7"]],
    ['n=f(1,2),"a,\\"(b"', ["f(1,2)", '"a,\\"(b"']],
  ])("%s has the values %j", (definition, values) => expect(sweep([definition]).map(({ n }) => n)).toEqual(values));

  it("combines constants", () =>
    expect(sweep(["a=1,2", "b=x,y"]).map(({ a, b }) => a + b)).toEqual(["1x", "1y", "2x", "2y"]));

  it.each([
    ["n", "no value"],
    ["n=1,", "no value"],
    ["n=3..1", "empty"],
    ["n=1 n=2", "twice"],
    ["n=1..9999999999", "a million"],
    ["a=1..2000 b=1..2000", "a million"],
  ])("refuses %s", (definitions, cause) => expect(() => sweep(definitions.split(" "))).toThrow(cause));
});

describe("instances", () => {
  const names = ["d/g-10.lp", "d/g-9.lp", "d/sub/h.sm", "d/enc.lp", "d/README", "d/r.jsonl", "d/.hidden", "d[1].lp"];
  const find = async (...operands: string[]) => {
    const { folder, path } = workspace(Object.fromEntries(names.map((name) => [name, ""])));
    return (await findInstances(operands.map(path), [path("d/enc.lp")])).map((found) => relative(folder, found));
  };

  it("of a folder come in natural order, without encodings and by-products", async () =>
    expect(await find("d")).toEqual(["d/g-9.lp", "d/g-10.lp", "d/sub/h.sm"]));

  it("come from globs, each once", async () =>
    expect(await find("d/g-10.lp", "**/g-*.lp", "d[1].lp")).toEqual(["d/g-10.lp", "d/g-9.lp", "d[1].lp"]));

  it("must match a glob", () => expect(find("*.asp")).rejects.toThrow("no instance matches"));
});

describe("the CSV table", () => {
  const firstLine = (fields: object) => csvText([row(fields)]).split("\r\n")[1];

  it.each([
    ["=1+1", "'=1+1"],
    ["-a", "'-a"],
    [" @a", "' @a"],
    ['+a,"b"', `"'+a,""b"""`],
    ["a;=b", '"a;=b"'],
  ])("keeps %s as text", (instance, cell) => expect(firstLine({ instance }).split(",a,")[0]).toBe(cell));

  it("keeps negative numbers as numbers", () =>
    expect(firstLine({ costs: [-3], lowerBound: [-4, 1], constants: { n: "-2" } })).toMatch(/,-3,'-4 1,.*,-2,+$/));
});
