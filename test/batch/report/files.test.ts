import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { expect, it } from "vitest";
import { compare } from "../../../src/batch/compare/comparison.js";
import { Report } from "../../../src/batch/report/report.js";
import { texText } from "../../../src/batch/report/tex.js";
import { AWKWARD_NAMES, MARKUP_NAME, row, workspace } from "../../support/processes/batch-cli.js";

const NAMES = [MARKUP_NAME, ...AWKWARD_NAMES, "\\input{x}^^M~#", "[1]*", "é中😀\n\u0007"];

function written(names: string[], files = {}, costs: number[] | null = [-3]) {
  const space = workspace(files);
  const improvements = costs && [{ seconds: 1, costs }];
  const rows = names.flatMap((folder) =>
    names.map((entry, i) => row({ entry, instance: `${folder}/${folder}`, time: 1 + i, costs, improvements })),
  );
  const warnings: string[] = [];
  const report = (own = rows) => new Report(space.folder).write(compare(own, 60)!, (text) => warnings.push(text));
  report();
  return { ...space, rows, warnings, report };
}

it("keeps names as text in TeX, CSV and SVG", () => {
  const { read } = written([MARKUP_NAME, "=1+1"]);
  expect(read("summary.tex")).toContain(String.raw`a\_b\&c\%$<$x$>$ &`);
  expect(read("summary.csv")).toMatch(/\r\n,2,a_b&c%<x>,2,2,2,0,1,.*\r\n,2,'=1\+1,/);
  for (const name of ["summary.tex", "cactus.svg", "costs.svg", "report.html"]) expect(read(name)).not.toContain("<x>");
  expect(read("cactus.svg")).toContain("a_b&#38;c%&#60;x&#62;");
});

it.each([
  ["--a''", "-{}-a'{}'"],
  ["Syrjänen", String.raw`Syrj\"{a}nen`],
  ["中", "{[}U+4E2D{]}"],
])("writes %s for TeX", (text, tex) => expect(texText(text)).toBe(tex));

it("gives each curve its own dashes and marks", () => {
  const legend = [
    ...written(NAMES)
      .read("cactus.svg")
      .matchAll(/h32" .*?dasharray="(.*?)"\/><path d="M[\d. ]+(.*?)"/g),
  ];
  expect(new Set(legend.map(([, dashes, mark]) => dashes + mark)).size).toBe(NAMES.length);
});

it("writes a summary that TeX compiles, alone and within a paper", (context) => {
  if (spawnSync("kpsewhich", ["booktabs.sty"]).status !== 0) context.skip("needs pdflatex with booktabs");
  const paper = String.raw`\documentclass{article}\usepackage{booktabs}\begin{document}\input{summary}\typeout{AFTER}\end{document}`;
  const { folder } = written(NAMES, { "paper.tex": paper });
  const compile = (name: string) =>
    spawnSync("pdflatex", ["-interaction=nonstopmode", "-halt-on-error", name], { cwd: folder, encoding: "utf8" });
  expect(compile("summary")).toMatchObject({ status: 0, stdout: expect.not.stringContaining("too large") });
  expect(compile("paper")).toMatchObject({ status: 0, stdout: expect.stringContaining("AFTER") });
});

it("leaves a user's file of the same name, and removes its own plots that no longer apply", () => {
  const { read, path, rows, warnings, report } = written(["a", "b"], { "summary.tex": "mine" });
  expect([read("summary.tex"), existsSync(path("costs.svg"))]).toEqual(["mine", true]);
  expect(warnings).toEqual([expect.stringContaining("summary.tex exists")]);
  report(rows.map((each) => ({ ...each, costs: null })));
  expect(existsSync(path("costs.svg"))).toBe(false);
});
