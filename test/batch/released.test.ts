/** Each file in released/ is as the commit of its name wrote it. */
import { cpSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { readRows } from "../../src/batch/results/results-file.js";
import { start } from "../support/processes/backend-cli.js";
import { workspace } from "../support/processes/batch-cli.js";

const TASK = ["-n0", "-c", "n=2", "--time-limit=1"];

function stored(commit: string) {
  // The rows name clingo, which need not be there to resume them.
  const space = workspace({ "bin/clingo": "#!/bin/sh\nexit 3\n" });
  cpSync(new URL("released", import.meta.url), space.folder, { recursive: true });
  space.write("out/results.jsonl", space.read(`${commit}.jsonl`));
  return { ...space, text: space.read("out/results.jsonl") };
}

describe.each([
  { commit: "213502a", runs: 5, entries: ["--config=wasmodels=--answers", "--config=new="] },
  {
    commit: "e850561",
    runs: 30,
    entries: ["--config=core=", "--config=sat=--backend=minisat", "--solver=clingo=clingo --stats", "--seeds=2"],
  },
])("what $commit has stored", ({ commit, runs, entries }) => {
  it("opens whole, with the new columns empty", async () => {
    const { path, text, run, read } = stored(commit);
    const rows = text
      .trimEnd()
      .split("\n")
      .map((line) => JSON.parse(line));
    expect(readRows(path("out/results.jsonl"))).toEqual(rows);
    await run("batch", "--merge", "out/results.jsonl", "--out=all.jsonl", "--csv=t.csv");
    expect(read("all.jsonl")).toBe(text);
    expect(read("t.csv")).toMatch(/,cpu_seconds,.*,date\r\n/);
    expect(read("t.csv").match(/,{9}\r\n/g)).toHaveLength(runs);
  });

  it("resumes and reports", async () => {
    const { folder, path, text, read, rows } = stored(commit);
    const env = { PATH: `${path("bin")}:${process.env.PATH}` };
    const args = ["compare", "in", ...entries, ...TASK, "--out=out", "--outf=2"];
    const { code, stdout, stderr } = await start(args, "", env, folder).finished;
    expect([code, stderr]).toEqual([0, expect.stringContaining(`keeping ${runs} rows from another version`)]);
    expect(read("out/results.jsonl").startsWith(text)).toBe(true);
    const { standings, cautions } = JSON.parse(stdout);
    expect(rows("out/results.jsonl")).toHaveLength(standings.length * standings[0].runs);
    for (const standing of standings.filter(({ entry }) => entry !== "new"))
      expect(standing).toMatchObject({ score: 0.6, primalIntegral: null });
    expect(cautions).toContain(`For ${runs} runs, an earlier release has recorded neither version nor machine.`);
    for (const name of ["report.html", "summary.tex", "summary.csv", "cactus.svg"])
      expect(read(`out/${name}`)).not.toMatch(/NaN|Infinity|>undefined|"undefined/);
  });
});

it("resumes a batch of 213502a with a further instance", async () => {
  const { run, read, text } = stored("213502a");
  const { stdout } = await run("batch", "in", "new.lp", ...TASK, "--answers", "--out=out/results.jsonl");
  expect(stdout).toContain("6 runs in out/results.jsonl, 5 of them from before");
  expect(read("out/results.jsonl").startsWith(text)).toBe(true);
});
