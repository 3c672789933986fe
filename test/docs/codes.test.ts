import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { ERROR_CODES, WARNING_CODES } from "../../src/base/codes.js";

it("the manual lists just the codes that there are", () => {
  const section = readFileSync("docs/limits.md", "utf8").split("## Diagnostics")[1].split("\n## ")[0];
  const listed = [...section.matchAll(/^\| (`.*?`) +\|/gm)].flatMap(([, cell]) => cell.match(/[a-z-]+/g));
  expect(listed).toEqual([...WARNING_CODES, ...ERROR_CODES]);
});
