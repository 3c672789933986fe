import { existsSync, utimesSync } from "node:fs";
import { expect, it } from "vitest";
import { readRows, ResultsFile } from "../../../src/batch/results/results-file.js";
import { row, workspace } from "../../support/processes/batch-cli.js";

const [first, second] = ["a.lp", 'é "b".lp'].map((instance) => row({ instance }));
const whole = `${JSON.stringify(first)}\n${JSON.stringify(second)}\n`;

function addBoth(path: string) {
  const results = new ResultsFile(path);
  for (const each of [first, second]) results.add(each);
  results.close();
}

it("ends with each row once, wherever the writing was cut", () => {
  const { path, read, write } = workspace();
  for (let length = 0; length <= whole.length; length++) {
    write("r", whole.slice(0, length));
    addBoth(path("r"));
    expect(read("r")).toBe(whole);
  }
});

it("drops the zero bytes that a power failure leaves", () => {
  const { path, read } = workspace({ r: `${JSON.stringify(first)}\n{"vers\0\0\0` });
  addBoth(path("r"));
  expect(read("r")).toBe(whole);
});

it("reads a file that an editor has saved, and fields of later releases", () => {
  const later = { ...first, novelty: 1 };
  const { path } = workspace({ r: `\ufeff${JSON.stringify(later)}\r\n\r\n` });
  expect(readRows(path("r"))).toEqual([later]);
});

it.each([
  ["a :- b.", "is not a results file"],
  ["{ a }.\n", "is not a results file"],
  ['{"version":1,"name":"other"}\n', "is not a results file"],
  ['{"version":2,"hash":"0"}\n', "format 2"],
  [`${whole}notes`, "line 3"],
  [`${whole.slice(0, 40)}\n${whole}`, "line 1"],
])("leaves alone what it cannot read (%#)", (text, cause) => {
  const { path, read } = workspace({ r: text });
  expect(() => addBoth(path("r"))).toThrow(cause);
  expect(read("r")).toBe(text);
  expect(existsSync(path("r.lock"))).toBe(false);
});

it("respects the claim of a process elsewhere until it lapses", () => {
  const { path, read } = workspace({ "r.lock": "wasmodels 12 elsewhere\n" });
  expect(() => addBoth(path("r"))).toThrow("process 12 on elsewhere");
  utimesSync(path("r.lock"), 0, 0);
  addBoth(path("r"));
  expect(read("r")).toBe(whole);
});

it("keeps the later row of a run that was done again, even if the writer dies before it tidies up", () => {
  const { path, read, rows } = workspace({ r: whole });
  const again = { ...first, answers: 7 };
  const results = new ResultsFile(path("r"));
  results.put(again);
  expect(read("r").startsWith(whole)).toBe(true);
  expect(readRows(path("r"))).toEqual([again, second]);
  results.close();
  expect(rows("r")).toEqual([again, second]);
});

it("lets a merged row replace only a disturbed one", () => {
  const { path, rows } = workspace();
  const results = new ResultsFile(path("r"));
  for (const fields of [{ fault: "surroundings" as const }, { answers: 1 }, { answers: 2 }]) results.add(row(fields));
  results.close();
  expect(rows("r")).toMatchObject([{ answers: 1 }]);
});
